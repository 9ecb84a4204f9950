// Shades a tuft of long pile.
//
// Pile is long, upright fibres, as on plush, and a tuft is a clump of them. The rest position and normal are those
// before skinning.
#include "pixel.glsl"
#include "pile.frag"

in vec3 vRestMm;
in vec3 vRestNormal;

void main() {
  // These calls load the instance's camera, finish and spin, and gather three's lights.
  enterThisBall();
  // vFibrePosition.xyz is this point of the tuft, and vFeltNormal.xyz is the mesh's normal at its root.
  lightAt(vFibrePosition.xyz, normalize(vFeltNormal.xyz));
  gRestMm = vRestMm;
  gRestNormal = vRestNormal;
  // This is the entry point of pile.frag, renamed.
  pileFrag();
  // These calls write a logarithmic depth if one is in use, and apply three's clipping, tone mapping and fog.
  keepMeshDepth(vFibrePosition.xyz, vFibrePosition.xyz);
  finishPixel(vFibrePosition.xyz);
}
