#include "vertex.glsl"
#include "tufts.glsl"

void main() {
  startVertex();
  placeTuft(gl_VertexID, POSE);
}
