#version 300 es
// Applies depth of field to the stage (the ground and the sky). Each pixel averages its circle of confusion, so a
// bright speck becomes a disc. A first pass, with WIDE, computes the large blurs at a low resolution. The second pass
// computes the small blurs, and blends in the first pass's result.
precision highp float;
#include "stage_lens.glsl"

uniform highp sampler2D uImage;     // The sharp image, with mips.
uniform highp sampler2D uWideBlur;  // The result of the WIDE pass.
in vec2 vScreen;                    // The pixel's position, from -1 to 1, with y up.
layout(location = 0) out vec4 oColor;

const vec2 kWideFromPx = vec2(4.5, 7.0);  // The range of blur radii over which uWideBlur fades in.

// Returns the mean of uImage over a disc of `radiusPx` around `uv`, from `count` taps on a golden-angle spiral (a Vogel
// disc). Each tap's mip level matches the area that it represents.
vec3 gather(vec2 uv, float radiusPx, float count) {
  vec2 radiusUv = radiusPx / vec2(textureSize(uImage, 0));
  float level = max(floor(log2(radiusPx * sqrt(kPi / max(count, 1.0)) + 1e-3) + 0.3), 0.0);
  vec2 direction = vec2(1.0, 0.0);
  vec4 sum = vec4(0.0);
  for (float tap = 0.0; tap < count; tap += 1.0) {
    direction = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * direction;  // Rotates by the golden angle.
    vec2 tapUv = uv + direction * radiusUv * sqrt(tap / count);
    // Taps are mirrored at the image's edges, where clamping would leave streaks. The last tap fades in with the
    // fractional part of `count`.
    sum += vec4(textureLod(uImage, 1.0 - abs(1.0 - abs(tapUv)), level).rgb, 1.0) * min(count - tap, 1.0);
  }
  return sum.rgb / max(sum.a, 1.0);
}

void main() {
  vec2 uv = 0.5 + 0.5 * vScreen;
  float radiusPx = stageBlurPx(vScreen.y);
#ifdef WIDE
  const vec2 kTapCountRange = vec2(16.0, 64.0);  // The minimum and maximum number of taps.
  oColor = vec4(gather(uv, radiusPx, clamp(3.0 * radiusPx, kTapCountRange.x, kTapCountRange.y)), 1.0);
#else
  const float kMaxTaps = 16.0;  // The maximum number of taps for a small blur.
  // `wide` is the weight of the first pass's result, and `narrow` is the colour that this pass computes.
  float wide = ramp(kWideFromPx, radiusPx);
  vec3 narrow = gather(uv, radiusPx, wide < 1.0 ? min(1.0 + 2.0 * square(radiusPx), kMaxTaps) : 0.0);
  oColor = vec4(mix(narrow, textureLod(uWideBlur, uv, 0.0).rgb, wide), 1.0);
#endif
}
