// Computes the position and width of a loose fibre's ribbon. Define RESTING for an object that lies on the ground,
// which then presses the fibres flat.
//
// A ribbon is a camera-facing strip that draws one fibre. The nap is the felt's dense layer of fibres.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. PIVOT lets the viewer scale and rotate the texture about a point, the pivot.
#include "site.glsl"
#include "sway.glsl"
#include "view.glsl"

#if defined(PIVOT) && !defined(SWATCH)
// Moves a baked point to where PIVOT's scaling and rotation of the texture put it (see site.glsl).
vec3 pivotedPoint(vec3 baked) { return pivotedDirection(normalize(baked)) * length(baked); }

// Transforms the vector `v`, which starts at the baked point `at`, in the same way.
vec3 pivotedVector(vec3 v, vec3 at) {
  vec3 baked = normalize(at);
  vec3 N = pivotedDirection(baked);
  float rise = dot(v, baked);
  return pivotedTangent(v - baked * rise, baked, N) + N * rise;
}
#else
// Without a pivot, points and vectors stay as they were baked.
vec3 pivotedPoint(vec3 baked) { return baked; }
vec3 pivotedVector(vec3 v, vec3 at) { return v; }
#endif

#ifdef RESTING
uniform vec4 uRest;  // xyz: the ground's normal. w: the ground's distance below the origin.

// Moves a point that is below the ground up onto it, so that the ground presses fibres flat.
vec3 clampToGround(vec3 position) { return position + uRest.xyz * max(-dot(position, uRest.xyz) - uRest.w, 0.0); }
#else
// Without RESTING, there is no ground.
vec3 clampToGround(vec3 position) { return position; }
#endif

// Returns the final position of a fibre's `baked` point, after the pivot, the sway and the ground have moved it. `N`
// is the felt's normal under the point.
vec3 placeFibre(vec3 baked, vec3 N) {
  const float kSwayScale = 0.7;  // A fibre's sway, relative to that of the nap's top. Tuned by eye.
  vec3 position = pivotedPoint(baked);
#if defined(SWATCH) && !defined(MODEL)
  // A footprint of 0 selects the coarsest mip, which holds the mean height of the floor.
  position -= N * reliefAt(vec2(0.5), 0.0, vec2(1.0)).floorMm;  // A swatch's nap stands on top of its mesh.
#endif
  vec3 swayMm = swayMmAt(position);
  return clampToGround(position + kSwayScale * (swayMm - N * dot(swayMm, N)));
}

// Returns 1 for a point over the surface, fading to 0 over the last millimetre before a swatch's edge.
float swatchEdgeFade(vec3 baked) {
#if defined(SWATCH) && !defined(MODEL)
  return clamp01(0.5 * uMaterial.mapSizeMm.x - max(abs(baked.x), abs(baked.y)));
#else
  return 1.0;
#endif
}

// Returns half the width of the ribbon that draws a fibre `widthMm` wide. A fibre that is thinner than a pixel is
// drawn at this minimum width with a lower opacity. With a triangular opacity profile, its total coverage is then the
// same wherever it falls between pixel centres. The constants are tuned by eye.
float ribbonHalfWidthMm(vec3 position, float widthMm) {
  const float kHalfWidthScale = 0.7;    // The ribbon's half-width, relative to the fibre's width.
  const float kMinHalfWidthMm = 0.05;  // The least half-width, however near the eye is.
  // footprintMm() is a pixel's width, including defocus blur.
  return length(vec3(footprintMm(position), kHalfWidthScale * widthMm, kMinHalfWidthMm));
}
