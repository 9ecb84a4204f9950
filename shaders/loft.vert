#version 300 es
// Draws the loft's fibres as ribbons that face the eye. loft.glsl describes the attributes.
//
// The loft is the sparse layer of loose fibres just above the felt.
precision highp float;
#include "loft.glsl"
#include "ribbon_vertex.glsl"

void main() {
  // aUnder.xyz is the felt's normal. pivotedVector() changes nothing unless the viewer has moved the texture.
  vec3 N = pivotedVector(aUnder.xyz, aPosition);
  // The finish (colour, wear and water) may recolour, lift and widen the fibre.
  LiveFibre live = liveLoftFibre();
  // The last three arguments are the ribbon's side, its width and the weight of its glint.
  // aColor.a is the sky visibility and aOpening.xyz is the bent normal. aOpening.w and aFibre.z are random numbers for
  // the point's brightness and the fibre's gloss. placeFibre() adds sway and ground contact.
  emitRibbon(Strand(placeFibre(aPosition + aUnder.xyz * live.riseMm, aUnder.xyz), N, pivotedVector(aAlong.xyz, aPosition),
                    live.color, pointHeightMm() + live.riseMm, aColor.a, aOpening.xyz, aOpening.w, aFibre.z),
             aAlong.w, live.widening * fadedWidthMm(), aUnder.w);
}
