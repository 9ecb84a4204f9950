// Shades a tuft of long pile.
//
// Pile is long, upright fibres, as on plush, and a tuft is a clump of them. The rest position and normal are those
// before skinning.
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
