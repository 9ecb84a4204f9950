// Runs the library's vertex shader on one point of a fibre table: strays.vert, or with LOFT_RIBBONS, loft.vert.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. ORDER_MAP means that the bake has the masks from which a live finish recomputes its
// colours. The fibre table is the texture of points that fibres.glsl reads. The exporter renames each library shader's
// main(), to loftVert() and straysVert().
#include "camera.glsl"
#include "fibres.glsl"
#ifdef LOFT_RIBBONS
#include "loft.vert"
#else
#include "strays.vert"
#endif

// Returns the attribute aLive: the point's map coordinates (xy), its scaled height (z), and the rank below which a
// dirty ball draws it as lint (w; 1 is never). The table stores only what cannot be computed from the position.
vec4 liveAttributeOf(FibrePoint point) {
#if defined(MODEL)
  // The UV has 12 bits for each axis: the high bytes are in x and y, and the two low nibbles are in z.
  float low = floor(255.0 * point.color.z + 0.5) / 16.0;
  vec3 uvAndHeight = vec3((255.0 * point.color.xy + vec2(floor(low) / 16.0, fract(low))) / 256.0, point.sky);
#elif defined(SWATCH)
  vec3 uvAndHeight = vec3(0.5 + vec2(1.0, -1.0) * point.position.xy / uMaterial.mapSizeMm, max(point.position.z, 0.0) / kTallestFibreMm);
#else
  vec3 uvAndHeight = vec3(mapUv(normalize(point.position)), max(length(point.position) - uMaterial.radiusMm, 0.0) / kTallestFibreMm);
#endif
#if !defined(LOFT_RIBBONS)
  return vec4(uvAndHeight, 1.0);
#elif defined(ORDER_MAP)
  // The low four bits of the sky byte hold the lint rank, from 0 to kNeverLint.
  return vec4(uvAndHeight.xy, point.height, float(int(255.0 * point.sky + 0.5) & 15) / kNeverLint);
#else
  return vec4(uvAndHeight.xy, point.height, 1.0);
#endif
}

// Sets the library's attributes and runs its vertex shader. `pose` is the skinning matrix, in millimetres.
void placeRibbon(FibrePoint point, int vertexId, mat4 pose) {
  aLive = liveAttributeOf(point);
#ifndef SWATCH
  // Collapse the strip where the ball hides it.
  if (dot(point.position, toEye(point.position)) < 0.0 && isSurelySolid(point.position)) point.side = 0.0;
#endif
  aPosition = (pose * vec4(point.position, 1.0)).xyz;
  vec3 T = unitOrZero(mat3(pose) * point.tangent);
  vec3 N = unitOrZero(mat3(pose) * point.normal);
#ifdef LOFT_RIBBONS
  const float kInverseGoldenRatio = 0.618034;  // Its multiples, modulo 1, serve as random numbers.
  const float kWidestPointMm = 0.51;       // The width that a byte of 255 stands for.
  const float kGlossCyclesPerPoint = 0.023;  // The frequency of the triangle wave that varies the gloss.
  int index = vertexId / 2;
  // aUnder.w makes every other point glint, and aOpening holds the bent normal and a random brightness. aFibre holds
  // the height, the width, the gloss and the position in the loft, each from 0 to 1.
  aAlong = vec4(T, point.side);
  aUnder = vec4(N, float(index & 1));
  aColor = vec4(point.color, point.sky);
  aOpening = vec4(mat3(pose) * point.opening, fract(kInverseGoldenRatio * float((index * (index & 63)) & 1023)));
  // The table does not say where a fibre starts, so its gloss drifts slowly along the strip.
  aFibre = vec4(point.height, point.widthMm / kWidestPointMm, abs(2.0 * fract(kGlossCyclesPerPoint * float(index)) - 1.0),
                uFibreTable.z * float(index) / uFibreTable.w);
  loftVert();
#else
  // aRoot is the felt's normal under the stray.
  aTangent = T;
  aRoot = N;
  // The table stores a stray's kind in these two fields. The result is -1 across the seam, 1 for fuzz, and otherwise 0.
  float strayKind = point.opening.x > 0.5 ? -1.0 : point.height;
  // The ribbons are widened to make up for the strays that the table leaves out; uFibreTable.z is the fraction kept.
  aRibbon = vec3(point.side, point.widthMm * point.taper / uFibreTable.z, strayKind);
  aAlbedo = point.color * point.color;
  straysVert();
#endif
}
