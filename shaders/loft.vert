#version 300 es
// Draws the loft's fibres as ribbons that face the eye. loft.glsl describes the attributes.
precision highp float;
#include "loft.glsl"
#include "ribbon_vertex.glsl"

void main() {
  vec3 N = pivotedVector(aUnder.xyz, aPosition);
  LiveFibre live = liveLoftFibre();
  emitRibbon(Strand(placeFibre(aPosition + aUnder.xyz * live.riseMm, aUnder.xyz), N, pivotedVector(aAlong.xyz, aPosition),
                    live.color, pointHeightMm() + live.riseMm, aColor.a, aOpening.xyz, aOpening.w, aFibre.z),
             aAlong.w, live.widening * fadedWidthMm(), aUnder.w);
}
