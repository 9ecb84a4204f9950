// Runs the library's vertex shader for strays or, with LOFT_RIBBONS, the loft, on a point of their table.
#include "camera.glsl"
#include "fibres.glsl"
#ifdef LOFT_RIBBONS
#include "loft.vert"
#else
#include "strays.vert"
#endif

// aLive. A table holds only as much of it as cannot be worked out here.
vec4 livePlaceOf(FibrePoint point) {
#if defined(MODEL)
  float low = floor(255.0 * point.color.z + 0.5) / 16.0;
  vec3 place = vec3((255.0 * point.color.xy + vec2(floor(low) / 16.0, fract(low))) / 256.0, point.sky);
#elif defined(SWATCH)
  vec3 place = vec3(0.5 + vec2(1.0, -1.0) * point.position.xy / uMaterial.mapSizeMm, max(point.position.z, 0.0) / kTallestFibreMm);
#else
  vec3 place = vec3(mapUv(normalize(point.position)), max(length(point.position) - uMaterial.radiusMm, 0.0) / kTallestFibreMm);
#endif
#if !defined(LOFT_RIBBONS)
  return vec4(place, 1.0);
#elif defined(ORDER_MAP)
  return vec4(place.xy, point.height, float(int(255.0 * point.sky + 0.5) & 15) / 15.0);
#else
  return vec4(place.xy, point.height, 1.0);
#endif
}

// `pose` moves the point from where it was baked.
void placeRibbon(FibrePoint point, int vertexId, mat4 pose) {
  aLive = livePlaceOf(point);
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
