// Shades a ribbon of the loft or the strays.
//
// A ribbon is a camera-facing strip that draws one fibre. The loft is the short, loose fibres just above the felt, and
// strays are the few long ones.
#include "pixel.glsl"
#include "ribbon_fragment.glsl"

void main() {
  enterThisBall();
  lightAt(vFibrePosition.xyz, normalize(vFeltNormal.xyz));
  oColor = ribbonColor();
  keepMeshDepth(vFibrePosition.xyz, vFibrePosition.xyz);
  finishPixel(vFibrePosition.xyz);
}
