#version 300 es
// The final pass. It averages SAMPLES x SAMPLES texels of the linear image, applies the camera's effects and tone
// mapping, and composites the result over the background. The output has straight alpha, as PNG requires.
//
// TONE names the tone-mapping function. GLARE, SHARPEN and GRAIN enable veiling glare, an unsharp mask and film grain,
// whose strengths are tuned by eye. CLEAR_SHADOW means that the ground is invisible and its shadow is saved as
// translucent black, whose alpha then needs correcting. BACKPLATE uses a photograph as the background.
precision highp float;
precision highp int;  // The hash needs all 32 bits.
#include "srgb.glsl"
#include "tone.glsl"

#ifndef SAMPLES
#define SAMPLES 1
#endif
#ifndef TONE
#define TONE toneNeutral
#endif

uniform highp sampler2D uImage;      // The linear, premultiplied image, SAMPLES times as wide as the output.
uniform highp sampler2D uGlare;      // A widely blurred copy of uImage, from glare.frag.
uniform highp sampler2D uBackplate;  // Undecoded sRGB with straight alpha, top row first.
uniform vec3 uExposure;              // The exposure times the white balance.
uniform vec4 uBackground;            // A linear, premultiplied colour, which is not tone mapped.
in vec2 vScreen;                     // The pixel's position, from -1 to 1, with y up.
layout(location = 0) out vec4 oColor;

const float kGlare = 0.05;      // The fraction of the light that is replaced by its blurred copy.
const float kSharpening = 0.2;  // The gain of the unsharp mask.
const float kGrain = 0.016;     // The amplitude of the noise, in sRGB values from 0 to 1.

// Returns the colour divided by its alpha, which may be 0.
vec3 unpremultiply(vec4 color) { return color.rgb / max(color.a, 1e-4); }

// Applies an unsharp mask. The change is bounded, so that a glint gets no black ring around it.
vec3 sharpened(vec3 color, vec2 uv) {
  vec2 pixelUv = vec2(SAMPLES) / vec2(textureSize(uImage, 0));
  vec4 neighbours = textureLod(uImage, uv + pixelUv * vec2(1.5, 0.5), 0.0) +
                    textureLod(uImage, uv - pixelUv * vec2(1.5, 0.5), 0.0) +
                    textureLod(uImage, uv + pixelUv * vec2(-0.5, 1.5), 0.0) +
                    textureLod(uImage, uv - pixelUv * vec2(-0.5, 1.5), 0.0);
  return color + kSharpening * clamp(color - unpremultiply(neighbours), -0.4 * color, 0.4 * color);
}

// Hashes a pixel's coordinates to three random values from -0.5 to 0.5.
vec3 noiseAt(uvec2 pixel) {
  uint h = pixel.x * 0x9e3779b1u + pixel.y * 0x85ebca77u;
  h = (h ^ (h >> 15)) * 0x2c1b3c6du;
  h = (h ^ (h >> 13)) * 0x297a2d39u;
  return vec3((uvec3(h) >> uvec3(8u, 16u, 24u)) & 255u) / 255.0 - 0.5;
}

void main() {
  vec4 sum = vec4(0.0);
  for (int i = 0; i < SAMPLES * SAMPLES; ++i) {
    sum += texelFetch(uImage, ivec2(gl_FragCoord.xy) * SAMPLES + ivec2(i % SAMPLES, i / SAMPLES), 0);
  }
#ifdef BACKPLATE
  oColor = texelFetch(uBackplate, ivec2(gl_FragCoord.x, float(textureSize(uBackplate, 0).y) - gl_FragCoord.y), 0);
  if (sum.a == 0.0) return;
  vec4 background = vec4(linearFromSrgb(oColor.rgb), 1.0) * oColor.a;
#else
  if (sum.a == 0.0) discard;  // The target was already cleared to the background.
  vec4 background = uBackground;
#endif
  float alpha = min(sum.a / float(SAMPLES * SAMPLES), 1.0);
  vec3 light = unpremultiply(sum);
#ifdef CLEAR_SHADOW
  // Other programs blend in sRGB rather than in linear light, which would make the shadow far darker, so the shadow's
  // alpha is adjusted. Shadow pixels are distinguished from the subject by being black.
  const float kSubjectBrightness = 0.25;  // A pixel at least this bright counts entirely as the subject.
  vec3 exposed = light * uExposure;
  float subject = min(max(exposed.r, max(exposed.g, exposed.b)) / kSubjectBrightness, 1.0);
  alpha = mix(1.0 - srgbFromLinear(vec3(1.0 - alpha)).g, alpha, subject);
#endif
#ifdef SHARPEN
  light = sharpened(light, 0.5 + 0.5 * vScreen);
#endif
#ifdef GLARE
  light = mix(light, unpremultiply(textureLod(uGlare, 0.5 + 0.5 * vScreen, 0.0)), kGlare);
#endif
  vec4 color = vec4(TONE(light * uExposure), 1.0) * alpha + background * (1.0 - alpha);
#ifdef GRAIN
  vec3 noise = noiseAt(uvec2(gl_FragCoord.xy));
  vec3 grain = kGrain * (noise.x + noise.y + 0.5 * noise.zyx * vec3(1.0, 0.0, -1.0));
#else
  // A dither of less than half an 8-bit step, from the R2 low-discrepancy sequence, hides banding in a smooth
  // backdrop.
  vec3 grain = vec3((fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) * (0.9 / 255.0));
#endif
  oColor = vec4(srgbFromLinear(unpremultiply(color)) + grain * alpha, color.a);
}
