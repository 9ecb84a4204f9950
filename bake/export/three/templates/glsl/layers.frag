#include "pixel.glsl"
#include "coat.frag"

in vec3 vDeep;

void main() {
  enterThisBall();
  lightAt(vPosition, meshSite().N);
#ifdef MODEL
  gRestMm = vRestMm;
  gRestNormal = vRestNormal;
#endif
  coatFrag();
  keepMeshDepth(vDeep, vPosition);
  finishPixel(vPosition);
}
