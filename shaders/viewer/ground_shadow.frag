#version 300 es
// Renders a mesh's shadow on the ground into uGroundShadow. The red channel is the first light's visibility, for
// which uShadowMap holds the mesh's depth from that light. With FROM_BELOW, the green channel is the sky's
// visibility, for which uShadowMap holds the depth from the ground. The constants are tuned by eye.
//
// The subject is the ball or the mesh on show. uStage.y is the subject's radius, in millimetres.
precision highp float;
#include "ground.glsl"
#include "shadow_map.glsl"

in vec2 vScreen;  // The texel's position in the map that is being drawn, from -1 to 1.
layout(location = 0) out vec4 oColor;

void main() {
  const int kTaps = 40;  // The number of samples in the first light's penumbra.
  // kGroundShadowRadii is the half-width of the map that is being drawn, in subject radii.
  vec2 xz = vScreen * kGroundShadowRadii * uStage.y;
  vec3 shadowCoord = (uShadowFromLocal * vec4(xz.x, groundY(), xz.y, 1.0)).xyz;
  // Each pixel rotates its taps by a different angle, from the R2 low-discrepancy sequence.
  // blockerMm(), below, returns the distance toward the light to the mesh, and is negative where nothing blocks it.
  // uShadowSpanMm is the width of the shadow map.
  float angle = 2.0 * kPi * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  mat2 rotation = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
  // This accumulates the fraction of the sky, or the number of the light's samples, that the mesh blocks.
  float hidden = 0.0;
#ifdef FROM_BELOW
  // This is horizon-based ambient occlusion in eight directions. In each one, the sky is hidden between the
  // mesh's underside and its top, whose height is only estimated. Distances and heights are in subject radii.
  const float kNoMeshHeightMm = 9e3;  // blockerMm() reports a greater height where there is no mesh.
  const float kMaxOcclusion = 0.95;   // The fraction of the sky's light that is lost directly under the mesh.
  for (int bearing = 0; bearing < 8; ++bearing) {
    vec2 direction = rotation * vec2(cos(0.25 * kPi * float(bearing)), sin(0.25 * kPi * float(bearing)));
    // This is the largest occlusion found so far in this direction.
    float maxOcclusion = 0.0;
    for (float offset = 0.02; offset < 3.0; offset *= 1.7) {
      float heightMm = -blockerMm(shadowCoord, direction * (offset * uStage.y));
      float bottom = max(heightMm, 0.0) / uStage.y;
      float top = max(1.5 - 0.6 * bottom, bottom + 0.2);
      float occlusion =
          square(top) / (square(top) + square(offset)) - square(bottom) / (square(bottom) + square(offset));
      maxOcclusion = max(maxOcclusion, heightMm < kNoMeshHeightMm ? occlusion : 0.0);
    }
    hidden += maxOcclusion / 8.0;
  }
  oColor = vec4(0.0, 1.0 - kMaxOcclusion * hidden, 0.0, 0.0);
#else
  // These are percentage-closer soft shadows. A search finds the mean distance to the blockers, and the penumbra
  // widens with that distance.
  const int kSearchTaps = 12;  // The number of samples in that search.
  // This is the sine of the first light's angular radius.
  float radius = uLightColor[0].a;
  vec2 blockers = vec2(0.0, 1e-4);  // x: the sum of the blockers' distances. y: their count.
  for (int i = 0; i < kSearchTaps; ++i) {
    float distanceMm = blockerMm(shadowCoord, rotation * vogelDisc(i, kSearchTaps) * (0.5 + radius * uStage.y));
    blockers += distanceMm > 0.0 ? vec2(distanceMm, 1.0) : vec2(0.0);
  }
  // The penumbra has a part for the felt's soft edge, a part for the map's texels and a part for the light's size.
  float spreadMm = 0.3 * uMaterial.napHeightMm + 0.004 * uShadowSpanMm + radius * blockers.x / blockers.y;
  for (int i = 0; i < kTaps; ++i)
    hidden += blockerMm(shadowCoord, rotation * vogelDisc(i, kTaps) * spreadMm) > -2.0 * spreadMm ? 1.0 : 0.0;
  oColor = vec4(1.0 - hidden / float(kTaps), 0.0, 0.0, 0.0);
#endif
}
