#include "pixel.glsl"
#ifdef LOFT_RIBBONS
#include "loft.frag"
#else
#include "strays.frag"
#endif

void main() {
  startPixel();
#ifdef LOFT_RIBBONS
  vec3 position = vPlace.xyz;
  lightAt(position, normalize(vUnder.xyz));
  loftFrag();
#else
  vec3 position = vPosition;
  lightAt(position, normalize(vOver.xyz));
  straysFrag();
#endif
  keepMeshDepth(position, position);
  finishPixel(position);
}
