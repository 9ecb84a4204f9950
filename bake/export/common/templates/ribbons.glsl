// Runs the library's vertex shader for strays or, with LOFT_RIBBONS, the loft, on a point of their table.
#include "camera.glsl"
#include "fibres.glsl"
#ifdef LOFT_RIBBONS
#include "loft.vert"
#else
#include "strays.vert"
#endif

// `pose` moves the point from where it was baked.
void placeRibbon(int vertexId, mat4 pose) {
  FibrePoint point = fibrePoint(vertexId);
#ifndef SWATCH
  // Behind the ball, the strip has no width.
  if (dot(point.position, toEye(point.position)) < 0.0 && isSurelySolid(point.position)) point.side = 0.0;
#endif
  aPosition = (pose * vec4(point.position, 1.0)).xyz;
  vec3 T = unitOrZero(mat3(pose) * point.tangent);
  vec3 N = unitOrZero(mat3(pose) * point.normal);
#ifdef LOFT_RIBBONS
  int index = vertexId / 2;
  aAlong = vec4(T, point.side);
  aUnder = vec4(N, float(index & 1));
  aColor = vec4(point.color, point.sky);
  aOpening = vec4(mat3(pose) * point.opening, fract(0.618034 * float((index * (index & 63)) & 1023)));
  // The table does not say where a fibre starts, so its gloss drifts slowly along the strip.
  aFibre = vec4(point.height, point.widthMm / 0.51, abs(2.0 * fract(0.023 * float(index)) - 1.0),
                uFibreTable.z * float(index) / uFibreTable.w);
  loftVert();
#else
  aTangent = T;
  aRoot = N;
  // Wider, for those that the table leaves out.
  aRibbon = vec3(point.side, point.widthMm * point.taper / uFibreTable.z, point.height);
  aAlbedo = point.color * point.color;
  straysVert();
#endif
}
