#version 300 es
// The loft's fibres as ribbons: two vertices a point. docs/shaders.md gives the attributes.
precision highp float;
#include "loft.glsl"
#include "ribbon_vertex.glsl"

void main() {
  vec3 N = shownVector(aUnder.xyz, aPosition);
  LiveFibre live = liveLoftFibre();
  emitRibbon(Strand(placeFibre(aPosition + aUnder.xyz * live.riseMm, aUnder.xyz), N, shownVector(aAlong.xyz, aPosition), live.color,
                    pointHeightMm() + live.riseMm, aColor.a, aOpening.xyz, aOpening.w, aFibre.z),
             aAlong.w, live.widening * shownWidthMm(), aUnder.w);
}
