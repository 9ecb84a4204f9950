// Shades the nap on a mesh, by running the library's coat.frag.
//
// The nap is the felt's dense layer of fibres. MODEL means that the felt covers the user's own mesh. gRestMm and
// gRestNormal locate the point before skinning, for the prints.
#include "pixel.glsl"
#include "coat.frag"

in vec3 vDepthPosition;  // The point whose depth this pixel writes.

void main() {
  // These calls load the instance's camera, finish and spin, and gather three's lights. meshSite().N is the normal.
  enterThisBall();
  lightAt(vPosition, meshSite().N);
#ifdef MODEL
  gRestMm = vRestMm;
  gRestNormal = vRestNormal;
#endif
  coatFrag();
  // These calls write a logarithmic depth if one is in use, and apply three's clipping, tone mapping and fog.
  keepMeshDepth(vDepthPosition, vPosition);
  finishPixel(vPosition);
}
