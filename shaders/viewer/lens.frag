#version 300 es
// Applies depth of field to the subject. Each pixel averages its circle of confusion. uImage does not contain the
// stage behind the subject, so the stage's larger blur does not spread the subject's edge.
//
// The subject is the ball or the mesh on show, and the stage is the ground and sky behind it. Fuzz is the short, loose
// fibres that soften the outline.
precision highp float;

uniform highp sampler2D uImage;  // The sharp image of the subject, premultiplied.
uniform highp sampler2D uDepth;  // Its depth buffer, which is 1 where nothing wrote a depth.
// The blur's radius in pixels is |x + y * depth|. z is the depth to assume for fuzz that has written no depth.
uniform vec3 uBlur;
layout(location = 0) out vec4 oColor;

const float kMaxPairs = 7.0;    // The maximum number of pairs of taps.
const float kSpacingPx = 0.85;  // The target distance between taps.

void main() {
  vec2 texel = 1.0 / vec2(textureSize(uImage, 0));
  vec2 uv = gl_FragCoord.xy * texel;
  float depth = texelFetch(uDepth, ivec2(gl_FragCoord.xy), 0).r;
  float radiusPx = abs(uBlur.x + uBlur.y * (depth < 1.0 ? depth : uBlur.z));
  // The taps lie in opposite pairs on a golden-angle spiral. The last pair has a fractional weight, so that the blur
  // grows smoothly.
  float pairs = min(radiusPx * radiusPx / (kSpacingPx * kSpacingPx), kMaxPairs);
  vec2 direction = vec2(radiusPx * inversesqrt(max(pairs, 1e-4)), 0.0);
  vec4 sum = texelFetch(uImage, ivec2(gl_FragCoord.xy), 0);
  float pair = 0.0;
  do {  // llvmpipe would run the body of a `for` loop one extra time, masked off.
    direction = mat2(0.3624, 0.932, -0.932, 0.3624) * direction;  // Rotates by half the golden angle.
    // The square root spaces the taps evenly in area, and the 0.75 keeps the first pair clear of the centre tap.
    vec2 offset = direction * texel * sqrt(pair + 0.75);
    sum += (textureLod(uImage, uv + offset, 0.0) + textureLod(uImage, uv - offset, 0.0)) * min(pairs - pair, 1.0);
  } while (++pair < pairs);
  oColor = sum / (1.0 + 2.0 * pairs);
}
