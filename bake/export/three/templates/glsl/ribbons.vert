// Positions a ribbon of the loft or the strays.
#include "vertex.glsl"
#include "ribbons.glsl"

void main() {
  enterThisBall();
  FibrePoint point = fibrePoint(gl_VertexID);
  gRestMm = point.position;
  gRestNormal = point.normal;
  placeRibbon(point, gl_VertexID, POSE);
}
