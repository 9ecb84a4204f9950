// Where a fibre is drawn. Define RESTING for something that lies on the ground.
#include "site.glsl"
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

// Half the width of a ribbon. One thinner than a pixel keeps a pixel's width and fades instead: a
// triangular profile this wide gives the same total wherever it falls between pixels.
float ribbonHalfMm(vec3 position, float widthMm) { return length(vec3(footprintMm(position), 0.7 * widthMm, 0.055)); }
