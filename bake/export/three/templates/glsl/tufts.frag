// Shades a tuft of long pile.
#include "pixel.glsl"
#include "pile.frag"

in vec3 vRestMm;
in vec3 vRestNormal;

void main() {
  enterThisBall();
  lightAt(vFibrePosition.xyz, normalize(vFeltNormal.xyz));
  gRestMm = vRestMm;
  gRestNormal = vRestNormal;
  pileFrag();
  keepMeshDepth(vFibrePosition.xyz, vFibrePosition.xyz);
  finishPixel(vFibrePosition.xyz);
}
