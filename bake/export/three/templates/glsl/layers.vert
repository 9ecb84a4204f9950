// The nap's floor, or its shells, on a mesh.
#include "vertex.glsl"
#include "shells.vert"

#ifdef SWATCH
in vec3 east;
in float bendMm;
#endif

void main() {
  startVertex();
  aPosition = 1000.0 * position;
#ifdef SWATCH
  aNormal = normal;
  aEast = east;
  aUv = uv;
  aBendMm = bendMm;
#endif
  shellsVert();
}
