#include "pixel.glsl"
#include "pile.frag"

void main() {
  startPixel();
  lightAt(vPlace.xyz, normalize(vUnder.xyz));
  pileFrag();
  keepMeshDepth(vPlace.xyz, vPlace.xyz);
  finishPixel(vPlace.xyz);
}
