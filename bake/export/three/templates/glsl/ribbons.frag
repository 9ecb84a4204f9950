// Shades a ribbon of the loft or the strays.
#include "pixel.glsl"
#include "ribbon_fragment.glsl"

void main() {
  enterThisBall();
  lightAt(vPlace.xyz, normalize(vUnder.xyz));
  oColor = ribbonColor();
  keepMeshDepth(vPlace.xyz, vPlace.xyz);
  finishPixel(vPlace.xyz);
}
