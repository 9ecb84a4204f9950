#include "vertex.glsl"
#include "ribbons.glsl"

out vec3 vFeltNormal;

void main() {
  startVertex();
  vFeltNormal = placeRibbon(gl_VertexID);
}
