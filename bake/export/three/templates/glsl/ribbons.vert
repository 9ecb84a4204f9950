// Positions a ribbon of the loft or the strays.
//
// A ribbon is a camera-facing strip that draws one fibre. The loft is the short, loose fibres just above the felt, and
// strays are the few long ones. POSE is the vertex's skinning matrix.
#include "vertex.glsl"
#include "ribbons.glsl"

void main() {
  enterThisBall();
  FibrePoint point = fibrePoint(gl_VertexID);
  gRestMm = point.position;
  gRestNormal = point.normal;
  placeRibbon(point, gl_VertexID, POSE);
}
