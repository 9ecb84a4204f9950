#version 300 es
// Depth of field: each pixel gathers the disc that the lens spreads over it. The stage is not in
// uPicture, so nothing of the ball bleeds into it but by the ball's own blur.
precision highp float;

uniform highp sampler2D uPicture;
uniform highp sampler2D uDepth;
// The disc's radius in pixels is |x + y * depth|; z is the depth taken for fuzz with nothing behind it.
uniform vec3 uBlur;
layout(location = 0) out vec4 oColor;

const float kMaxPairs = 7.0;
const float kSpacingPx = 0.85;

void main() {
  vec2 texel = 1.0 / vec2(textureSize(uPicture, 0));
  vec2 uv = gl_FragCoord.xy * texel;
  float depth = texelFetch(uDepth, ivec2(gl_FragCoord.xy), 0).r;
  float radiusPx = abs(uBlur.x + uBlur.y * (depth < 1.0 ? depth : uBlur.z));
  // Opposite pairs of taps on a sunflower, the last of them weighted, so that the blur grows smoothly.
  float pairs = min(radiusPx * radiusPx / (kSpacingPx * kSpacingPx), kMaxPairs);
  vec2 arm = vec2(radiusPx * inversesqrt(max(pairs, 1e-4)), 0.0);
  vec4 sum = texelFetch(uPicture, ivec2(gl_FragCoord.xy), 0);
  float pair = 0.0;
  do {  // llvmpipe would run the body of a `for` once more, masked
    arm = mat2(0.3624, 0.932, -0.932, 0.3624) * arm;  // half the golden angle
    vec2 offset = arm * texel * sqrt(pair + 0.75);
    sum += (textureLod(uPicture, uv + offset, 0.0) + textureLod(uPicture, uv - offset, 0.0)) * min(pairs - pair, 1.0);
  } while (++pair < pairs);
  oColor = sum / (1.0 + 2.0 * pairs);
}
