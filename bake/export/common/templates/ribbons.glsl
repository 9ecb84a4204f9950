// Runs the library's vertex shader for strays or the loft, on a point of their table.
#include "camera.glsl"
#include "fibres.glsl"
#include "strays.vert"

// Returns the normal of the felt under it.
vec3 placeRibbon(int vertexId) {
  FibrePoint point = fibrePoint(vertexId);
#ifndef SWATCH
  // Behind the ball, the strip has no width.
  if (dot(point.position, toEye(point.position)) < 0.0 && isSurelySolid(point.position)) point.side = 0.0;
#endif
  aPosition = point.position;
  aTangent = point.tangent;
  aRoot = point.normal;
  aRibbon = vec3(point.side, point.widthMm * point.taper, point.height);
  aAlbedo = point.color;
  straysVert();
  return normalize(point.position);
}
