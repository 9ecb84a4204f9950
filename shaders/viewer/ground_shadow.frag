#version 300 es
// What a mesh leaves the ground around it: of the first light, in red, or with FROM_BELOW of the
// sky, in green. uShadowMap is the mesh as that light, or the ground, sees it.
precision highp float;
#include "ground.glsl"
#include "shadow_map.glsl"

in vec2 vScreen;
layout(location = 0) out vec4 oColor;

void main() {
  const int kTaps = 40;
  vec2 xz = vScreen * kShadedRadii * uStage.y;
  vec3 place = (uShadowFromLocal * vec4(xz.x, groundY(), xz.y, 1.0)).xyz;
  float turn = 2.0 * kPi * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  mat2 spin = mat2(cos(turn), sin(turn), -sin(turn), cos(turn));
  float hidden = 0.0;
#ifdef FROM_BELOW
  // Along each bearing, the sky is hidden between the lowest and the highest that the mesh stands.
  for (int bearing = 0; bearing < 8; ++bearing) {
    vec2 way = spin * vec2(cos(0.25 * kPi * float(bearing)), sin(0.25 * kPi * float(bearing)));
    float most = 0.0;
    for (float away = 0.02; away < 3.0; away *= 1.7) {
      float heightMm = -blockerMm(place, way * (away * uStage.y));
      float lowest = max(heightMm, 0.0) / uStage.y;
      float highest = max(1.5 - 0.6 * lowest, lowest + 0.2);
      float above = square(highest) / (square(highest) + square(away)) - square(lowest) / (square(lowest) + square(away));
      most = max(most, heightMm < 9e3 ? above : 0.0);
    }
    hidden += most / 8.0;
  }
  oColor = vec4(0.0, 1.0 - 0.95 * hidden, 0.0, 0.0);
#else
  // The penumbra widens with the distance to what casts it.
  float radius = uLightColor[0].a;
  vec2 found = vec2(0.0, 1e-4);
  for (int i = 0; i < 12; ++i) {
    float awayMm = blockerMm(place, spin * sunflower(i, 12) * (0.5 + radius * uStage.y));
    found += awayMm > 0.0 ? vec2(awayMm, 1.0) : vec2(0.0);
  }
  float spreadMm = 0.3 * uMaterial.napHeightMm + 0.004 * uShadowSpanMm + radius * found.x / found.y;
  for (int i = 0; i < kTaps; ++i) hidden += blockerMm(place, spin * sunflower(i, kTaps) * spreadMm) > -2.0 * spreadMm ? 1.0 : 0.0;
  oColor = vec4(1.0 - hidden / float(kTaps), 0.0, 0.0, 0.0);
#endif
}
