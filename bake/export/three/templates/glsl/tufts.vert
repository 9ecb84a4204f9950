// Positions a tuft of long pile.
//
// Pile is long, upright fibres, as on plush, and a tuft is a clump of them. POSE is the vertex's skinning matrix, and
// the rest position and normal are those before skinning.
#include "vertex.glsl"
#include "tufts.glsl"

out vec3 vRestMm;
out vec3 vRestNormal;

void main() {
  enterThisBall();
  vRestMm = fibrePosition(tuftOf(gl_VertexID));
  vRestNormal = fibreNormal(tuftOf(gl_VertexID));
  placeTuft(gl_VertexID, POSE);
}
