#version 300 es
// A ring and a dot where the texture's pivot lies. Needs PIVOT.
precision highp float;
#include "mesh.glsl"

uniform float uMarkerRadiance;
layout(location = 0) out vec4 oColor;

void main() {
#ifdef SWATCH
  float awayMm = length((vUv - uPivot.xy) * uMaterial.mapSizeMm);
#else
  float awayMm = distance(normalize(vPosition), uPivot) * uMaterial.radiusMm;
#endif
  float awayPx = awayMm / pixelMm(vPosition);
  float offPx = min(abs(awayPx - 12.0), awayPx - 1.0);
  oColor = vec4(vec3(1.0, 0.02, 0.25) * uMarkerRadiance * clamp01(2.0 - offPx), clamp01(3.5 - offPx));
}
