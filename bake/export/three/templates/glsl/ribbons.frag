#include "pixel.glsl"
#include "strays.frag"

in vec3 vFeltNormal;

void main() {
  startPixel();
  lightAt(vPosition, normalize(vFeltNormal));
  straysFrag();
  keepMeshDepth(vPosition);
  finishPixel(vPosition);
}
