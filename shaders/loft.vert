#version 300 es
// The loft's fibres as ribbons: two vertices a point. docs/shaders.md gives the attributes.
precision highp float;
#include "loft.glsl"
#include "ribbon_vertex.glsl"

void main() {
  vec3 N = shownVector(aUnder.xyz, aPosition);
  emitRibbon(Strand(placeFibre(aPosition, aUnder.xyz), N, shownVector(aAlong.xyz, aPosition), aColor.rgb * aColor.rgb,
                    pointHeightMm(), aColor.a, aOpening.xyz, aOpening.w, aFibre.z), aAlong.w, shownWidthMm(), aUnder.w);
}
