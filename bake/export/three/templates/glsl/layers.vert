// The nap's floor, or its top, on a mesh.
#include "vertex.glsl"
#include "coat.vert"

#ifdef SWATCH
in vec3 east;
in float bendMm;
#endif
#ifdef MODEL
in vec4 lay;
#endif
out vec3 vDeep;  // the point whose depth it has

void main() {
  enterThisBall();
  aPosition = 1000.0 * position;
#ifdef SWATCH
  aNormal = normal;
  aEast = east;
  aUv = uv;
  aBendMm = bendMm;
#endif
#ifdef MODEL
  aLay = lay;
#endif
  coatVert();
#ifdef FLOOR
  vDeep = vPosition;
#else
  vDeep = behindFloor();
#endif
}
