// Shades a tuft of long pile.
#include "pixel.glsl"
#include "pile.frag"

in vec3 vRestMm;
in vec3 vRestNormal;

void main() {
  enterThisBall();
  lightAt(vPlace.xyz, normalize(vUnder.xyz));
  gRestMm = vRestMm;
  gRestNormal = vRestNormal;
  pileFrag();
  keepMeshDepth(vPlace.xyz, vPlace.xyz);
  finishPixel(vPlace.xyz);
}
