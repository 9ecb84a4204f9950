#include "pixel.glsl"
#include "coat.frag"

in vec3 vDeep;

void main() {
  startPixel();
  lightAt(vPosition, meshSite().N);
  coatFrag();
  keepMeshDepth(vDeep, vPosition);
  finishPixel(vPosition);
}
