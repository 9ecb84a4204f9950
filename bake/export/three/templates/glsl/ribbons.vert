// Positions a ribbon of the loft or the strays.
//
// POSE is the vertex's skinning matrix.
#include "vertex.glsl"
#include "ribbons.glsl"

void main() {
  // This loads the instance's camera, finish and spin into the library's variables.
  enterThisBall();
  FibrePoint point = fibrePoint(gl_VertexID);
  // Prints and scuffs are looked up at this position and normal, which are those before skinning.
  gRestMm = point.position;
  gRestNormal = point.normal;
  placeRibbon(point, gl_VertexID, POSE);
}
