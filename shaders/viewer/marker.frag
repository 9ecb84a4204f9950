#version 300 es
// Draws a ring and a dot at the pivot, the point about which the viewer scales and rotates the texture. PIVOT must be
// defined, to declare uPivot.
//
// SWATCH means that the surface is a mesh with its own UVs, and not the ball.
precision highp float;
#include "mesh.glsl"

uniform float uMarkerRadiance;  // The marker's brightness, in the scene's linear units.
layout(location = 0) out vec4 oColor;

void main() {
#ifdef SWATCH
  // uPivot.xy is a texture coordinate here. On the ball, uPivot is a unit direction.
  float toPivotMm = length((vUv - uPivot.xy) * uMaterial.mapSizeMm);
#else
  float toPivotMm = distance(normalize(vPosition), uPivot) * uMaterial.radiusMm;
#endif
  float toPivotPx = toPivotMm / pixelMm(vPosition);
  const float kRingRadiusPx = 12.0;
  const float kDotRadiusPx = 1.0;
  const float kColorHalfWidthPx = 2.0;   // The distance from the ring or the dot at which the colour ends.
  const float kOpaqueHalfWidthPx = 3.5;  // The opacity extends beyond the colour, which makes a black outline.
  const vec3 kMarkerColor = vec3(1.0, 0.02, 0.25);
  // This is the distance to the ring or to the dot's edge, whichever is nearer.
  float toMarkerPx = min(abs(toPivotPx - kRingRadiusPx), toPivotPx - kDotRadiusPx);
  oColor = vec4(kMarkerColor * uMarkerRadiance * clamp01(kColorHalfWidthPx - toMarkerPx),
                clamp01(kOpaqueHalfWidthPx - toMarkerPx));
}
