// Where a fibre is drawn. Define RESTING for something that lies on the ground.
#include "site.glsl"
#include "sway.glsl"
#include "view.glsl"

#if defined(PIVOT) && !defined(SWATCH)
vec3 shownPoint(vec3 baked) { return shownDirection(normalize(baked)) * length(baked); }

vec3 shownVector(vec3 v, vec3 at) {
  vec3 baked = normalize(at);
  vec3 N = shownDirection(baked);
  float rise = dot(v, baked);
  return shownTangent(v - baked * rise, baked, N) + N * rise;
}
#else
vec3 shownPoint(vec3 baked) { return baked; }
vec3 shownVector(vec3 v, vec3 at) { return v; }
#endif

#ifdef RESTING
uniform vec4 uRest;  // the ground's normal, and how far below the origin it lies

// The ground presses fibres flat.
vec3 rested(vec3 position) { return position + uRest.xyz * max(-dot(position, uRest.xyz) - uRest.w, 0.0); }
#else
vec3 rested(vec3 position) { return position; }
#endif

// Where a fibre's point goes over felt that faces `N`.
vec3 placeFibre(vec3 baked, vec3 N) {
  const float kSwayShare = 0.7;  // by eye, against the nap's top
  vec3 position = shownPoint(baked);
#if defined(SWATCH) && !defined(MODEL)
  position -= N * reliefAt(vec2(0.5), 0.0, vec2(1.0)).floorMm;  // a swatch's nap stands on its mesh
#endif
  vec3 swayMm = swayMmAt(position);
  return rested(position + kSwayShare * (swayMm - N * dot(swayMm, N)));
}

// 0 for a point past a swatch's edge.
float onSurface(vec3 baked) {
#if defined(SWATCH) && !defined(MODEL)
  return clamp01(0.5 * uMaterial.mapSizeMm.x - max(abs(baked.x), abs(baked.y)));
#else
  return 1.0;
#endif
}

// Half the width of a ribbon. One thinner than a pixel keeps a pixel's width and fades instead: a
// triangular profile this wide gives the same total wherever it falls between pixels.
float ribbonHalfMm(vec3 position, float widthMm) {
  const float kHalfPerWidth = 0.7;  // these two are by eye
  const float kMinHalfMm = 0.075;
  return length(vec3(footprintMm(position), kHalfPerWidth * widthMm, kMinHalfMm));
}
