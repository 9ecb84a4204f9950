// Shades the nap on a mesh, by running the library's coat.frag.
#include "pixel.glsl"
#include "coat.frag"

in vec3 vDepthPosition;

void main() {
  enterThisBall();
  lightAt(vPosition, meshSite().N);
#ifdef MODEL
  gRestMm = vRestMm;
  gRestNormal = vRestNormal;
#endif
  coatFrag();
  keepMeshDepth(vDepthPosition, vPosition);
  finishPixel(vPosition);
}
