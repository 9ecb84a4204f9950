// Shades a ribbon of the loft or the strays.
#include "pixel.glsl"
#include "ribbon_fragment.glsl"

void main() {
  enterThisBall();
  lightAt(vFibrePosition.xyz, normalize(vFeltNormal.xyz));
  oColor = ribbonColor();
  keepMeshDepth(vFibrePosition.xyz, vFibrePosition.xyz);
  finishPixel(vFibrePosition.xyz);
}
