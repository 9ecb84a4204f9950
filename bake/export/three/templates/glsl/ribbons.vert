#include "vertex.glsl"
#include "ribbons.glsl"

void main() {
  startVertex();
  placeRibbon(gl_VertexID, POSE);
}
