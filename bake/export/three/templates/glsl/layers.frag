#include "pixel.glsl"
#include "shells.frag"

void main() {
  startPixel();
  lightAt(vPosition, meshSite().N);
  shellsFrag();
  keepMeshDepth(vPosition);
  finishPixel(vPosition);
}
