// Positions a tuft of long pile.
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
