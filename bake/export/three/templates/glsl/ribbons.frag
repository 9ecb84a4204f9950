// Shades a ribbon of the loft or the strays.
#include "pixel.glsl"
#include "ribbon_fragment.glsl"

void main() {
  // These calls load the instance's camera, finish and spin, and gather three's lights.
  enterThisBall();
  // vFibrePosition.xyz is this point of the fibre, and vFeltNormal.xyz is the normal of the felt under it.
  lightAt(vFibrePosition.xyz, normalize(vFeltNormal.xyz));
  oColor = ribbonColor();
  // These calls write a logarithmic depth if one is in use, and apply three's clipping, tone mapping and fog.
  keepMeshDepth(vFibrePosition.xyz, vFibrePosition.xyz);
  finishPixel(vFibrePosition.xyz);
}
