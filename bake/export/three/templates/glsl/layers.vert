// Positions the top of the nap on a mesh, or with FLOOR the opaque surface under it, by running coat.vert.
#include "vertex.glsl"
#include "coat.vert"

#ifdef SWATCH
in vec3 east;
in float bendMm;
#endif
#ifdef MODEL
in vec4 lay;
#endif
out vec3 vDepthPosition;  // The point whose depth this vertex writes.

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
  vDepthPosition = vPosition;
#else
  vDepthPosition = behindFloor();
#endif
}
