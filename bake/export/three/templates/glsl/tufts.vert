// Positions a tuft of long pile.
//
// Pile is long, upright fibres, as on plush, and a tuft is a clump of them. POSE is the vertex's skinning matrix, and
// the rest position and normal are those before skinning.
#include "vertex.glsl"
#include "tufts.glsl"

out vec3 vRestMm;
out vec3 vRestNormal;

void main() {
  // This loads the instance's camera, finish and spin into the library's variables.
  enterThisBall();
  // tuftOf() gives the tuft's index in the fibre table, which holds the position and normal of its root.
  vRestMm = fibrePosition(tuftOf(gl_VertexID));
  vRestNormal = fibreNormal(tuftOf(gl_VertexID));
  placeTuft(gl_VertexID, POSE);
}
