#version 300 es
// The final pass. It averages SAMPLES x SAMPLES texels of the linear image, applies the camera's effects and tone
// mapping, and composites the result over the background. The output has straight alpha, as PNG requires.
//
// TONE names the tone-mapping function. GLARE, SHARPEN and GRAIN enable veiling glare, sharpening and sensor noise,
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

const float kGlare = 0.05;  // The fraction of the light that is replaced by its blurred copy.

// Returns the colour divided by its alpha, which may be 0.
vec3 unpremultiply(vec4 color) { return color.rgb / max(color.a, 1e-4); }

// Returns the mean of three taps that form an equilateral triangle around `uv`. One of them is at `offsetPx`.
vec4 triangleMean(vec2 uv, vec2 offsetPx) {
  const mat2 kThirdOfTurn = mat2(-0.5, 0.866, -0.866, -0.5);
  vec2 pixelUv = vec2(SAMPLES) / vec2(textureSize(uImage, 0));
  return (textureLod(uImage, uv + pixelUv * offsetPx, 0.0) +
          textureLod(uImage, uv + pixelUv * (kThirdOfTurn * offsetPx), 0.0) +
          textureLod(uImage, uv + pixelUv * (offsetPx * kThirdOfTurn), 0.0)) /
         3.0;
}

// Imitates a digital camera, whose lens and sensor blur single pixels, and which then applies an unsharp mask to the
// luminance. Without both steps, fibres look like drawn lines. `centre` is the pixel's own premultiplied colour.
vec3 sharpened(vec4 centre, vec2 uv) {
  const vec2 kBlurOffsetPx = vec2(1.25, 0.35);
  const float kBlurWeight = 0.8;
  const vec2 kMaskOffsetPx = vec2(-2.6, -0.7);
  const float kMaskGain = 1.0;
  const float kMaxChange = 0.22;  // This bound keeps a glint from getting a black ring.
  const vec3 kLuminance = vec3(0.2126, 0.7152, 0.0722);
  vec3 soft = unpremultiply(mix(centre, triangleMean(uv, kBlurOffsetPx), kBlurWeight));
  vec3 surround = unpremultiply(mix(centre, triangleMean(uv, kMaskOffsetPx), kBlurWeight));
  float detail = dot(soft - surround, kLuminance) / max(dot(soft, kLuminance), 1e-6);
  return soft * (1.0 + clamp(kMaskGain * detail, -kMaxChange, kMaxChange));
}

// Hashes a pixel's coordinates to three random values from -0.5 to 0.5.
vec3 noiseAt(uvec2 pixel) {
  uint h = pixel.x * 0x9e3779b1u + pixel.y * 0x85ebca77u;
  h = (h ^ (h >> 15)) * 0x2c1b3c6du;
  h = (h ^ (h >> 13)) * 0x297a2d39u;
  return vec3((uvec3(h) >> uvec3(8u, 16u, 24u)) & 255u) / 255.0 - 0.5;
}

// Returns the noise that a camera's demosaicing and sharpening leave in blotches several pixels wide. It includes all
// of the colour noise.
vec3 noiseBlotches() {
  const float kBlotchPx = 3.3;
  const float kLuminanceAmplitude = 0.04;
  const float kColorAmplitude = 0.03;  // With this, twins have about as much colour noise as their photographs.
  vec2 position = gl_FragCoord.xy / kBlotchPx;
  uvec2 cell = uvec2(position);
  vec2 along = fract(position);
  vec3 blotch = mix(mix(noiseAt(cell), noiseAt(cell + uvec2(1, 0)), along.x),
                    mix(noiseAt(cell + uvec2(0, 1)), noiseAt(cell + 1u), along.x), along.y);
  // The two colour axes leave the luminance unchanged.
  return kLuminanceAmplitude * blotch.x +
         kColorAmplitude * (blotch.y * vec3(1.0, -0.3, 0.0) + blotch.z * vec3(0.0, -0.1, 1.0));
}

// Returns the sensor's noise, in sRGB values from 0 to 1.
vec3 sensorNoise() {
  const float kAmplitude = 0.016;
  vec3 random = noiseAt(uvec2(gl_FragCoord.xy));
  vec3 noise = vec3(kAmplitude * (random.x + random.y));
#ifdef SHARPEN
  noise += noiseBlotches();
#endif
  return noise;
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
  light = sharpened(sum / float(SAMPLES * SAMPLES), 0.5 + 0.5 * vScreen);
#endif
#ifdef GLARE
  light = mix(light, unpremultiply(textureLod(uGlare, 0.5 + 0.5 * vScreen, 0.0)), kGlare);
#endif
  vec4 color = vec4(TONE(light * uExposure), 1.0) * alpha + background * (1.0 - alpha);
#ifdef GRAIN
  vec3 grain = sensorNoise();
#else
  // A dither of less than half an 8-bit step, from the R2 low-discrepancy sequence, hides banding in a smooth
  // backdrop.
  vec3 grain = vec3((fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) * (0.9 / 255.0));
#endif
  oColor = vec4(srgbFromLinear(unpremultiply(color)) + grain * alpha, color.a);
}
