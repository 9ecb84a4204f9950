#version 300 es
// The stage's depth of field: each pixel gathers the disc that the lens spreads over it, so that a
// bright speck opens into one. WIDE gathers the large discs into a small picture first, and the
// second pass takes them from there.
precision highp float;
#include "stage_lens.glsl"

uniform highp sampler2D uPicture;  // sharp, with mips
uniform highp sampler2D uWideBlur;
in vec2 vScreen;
layout(location = 0) out vec4 oColor;

const vec2 kWideFromPx = vec2(4.5, 7.0);  // the radii over which the small picture takes over

// `count` taps on a sunflower, each filtered over its share of the disc.
vec3 gather(vec2 uv, float radiusPx, float count) {
  vec2 reach = radiusPx / vec2(textureSize(uPicture, 0));
  float level = max(floor(log2(radiusPx * sqrt(kPi / max(count, 1.0)) + 1e-3) + 0.3), 0.0);
  vec2 arm = vec2(1.0, 0.0);
  vec4 sum = vec4(0.0);
  for (float tap = 0.0; tap < count; tap += 1.0) {
    arm = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * arm;  // the golden angle
    vec2 at = uv + arm * reach * sqrt(tap / count);
    // Mirrored at the picture's edges, where clamping would streak. The last tap fades in.
    sum += vec4(textureLod(uPicture, 1.0 - abs(1.0 - abs(at)), level).rgb, 1.0) * min(count - tap, 1.0);
  }
  return sum.rgb / max(sum.a, 1.0);
}

void main() {
  vec2 uv = 0.5 + 0.5 * vScreen;
  float radiusPx = stageBlurPx(vScreen.y);
#ifdef WIDE
  const vec2 kTaps = vec2(16.0, 64.0);
  oColor = vec4(gather(uv, radiusPx, clamp(3.0 * radiusPx, kTaps.x, kTaps.y)), 1.0);
#else
  const float kMaxTaps = 16.0;
  float wide = ramp(kWideFromPx, radiusPx);
  vec3 narrow = gather(uv, radiusPx, wide < 1.0 ? min(1.0 + 2.0 * square(radiusPx), kMaxTaps) : 0.0);
  oColor = vec4(mix(narrow, textureLod(uWideBlur, uv, 0.0).rgb, wide), 1.0);
#endif
}
