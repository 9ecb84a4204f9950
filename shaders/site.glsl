// From a place on the surface to the bake's maps, and to the nap tile.
//
// Define SWATCH for a mesh with its own texture coordinates; otherwise the surface is the ball,
// equirect unless OCTAHEDRAL is defined. Define MODEL as well for the mesh of a `mesh` bake.
// Define PIVOT to scale and turn the texture about a point.
#include "material.glsl"

// Where the maps are read, and which way their axes point in the object's frame.
struct Site {
  vec3 N;
  vec3 east;
  vec2 uv;
  float zoom;  // how many times larger than baked the texture is here
  vec2 mapMm;  // the map's size at the scale that it has here; y is below 0 where it is mirrored
};

// The nap tile at one place.
struct Sheet {
  vec2 uv;
  vec3 axis;  // of u, in the object's frame; that of v is cross(axis, normal)
  float uvPerMm;
};

#ifdef PIVOT
uniform vec3 uPivot;      // a direction on the ball; (u, v, 0) on a swatch
uniform vec3 uPivotTurn;  // cosine and sine of the anticlockwise turn, and the scale
#endif

vec3 turnAbout(vec3 axis, vec2 cosSin, vec3 v) {
  return v * cosSin.x + cross(axis, v) * cosSin.y + axis * dot(axis, v) * (1.0 - cosSin.x);
}

#ifdef SWATCH

Site swatchSite(vec3 N, vec3 east, vec2 uv) {
#ifdef PIVOT
  // v runs downward, so this anticlockwise turn of coordinates turns the picture anticlockwise too.
  mat2 turn = mat2(uPivotTurn.x, uPivotTurn.y, -uPivotTurn.y, uPivotTurn.x);
  vec2 offsetMm = turn * ((uv - uPivot.xy) * uMaterial.mapSizeMm) / uPivotTurn.z;
  return Site(N, turnAbout(N, uPivotTurn.xy, east), uPivot.xy + offsetMm / uMaterial.mapSizeMm, uPivotTurn.z,
              uPivotTurn.z * uMaterial.mapSizeMm);
#else
  return Site(N, east, uv, 1.0, uMaterial.mapSizeMm);
#endif
}

// How uv changes over a millimetre along the unit vector `tangent`.
vec2 uvStep(Site site, vec3 tangent) {
  return vec2(dot(tangent, site.east), dot(tangent, cross(site.east, site.N))) / site.mapMm;
}

float mapFootprint(float widthMm, float zoom) { return log2(widthMm / (zoom * uMaterial.mapSizeMm.x)); }

#else

#ifdef PIVOT
// Scales the sphere about the pivot in stereographic projection, which keeps angles and has no
// edge. Returns the new direction, and how much lengths grew there.
vec4 dilate(vec3 n, float scale) {
  float along = dot(n, uPivot);
  float near = 1.0 + along;
  float far = scale * scale * (1.0 - along);
  float growth = 2.0 * scale / (near + far);
  return vec4(uPivot * (near - far) / (near + far) + (n - uPivot * along) * growth, growth);
}

// The direction in the bake that shows at `n`.
vec3 bakedDirection(vec3 n) {
  return turnAbout(uPivot, uPivotTurn.xy * vec2(1.0, -1.0), dilate(n, 1.0 / uPivotTurn.z).xyz);
}

vec3 shownDirection(vec3 baked) { return dilate(turnAbout(uPivot, uPivotTurn.xy, baked), uPivotTurn.z).xyz; }

// A tangent at the direction `baked`, carried to `n`, where that direction shows.
vec3 shownTangent(vec3 tangent, vec3 baked, vec3 n) {
  vec3 turned = turnAbout(uPivot, uPivotTurn.xy, tangent);
  vec3 between = turnAbout(uPivot, uPivotTurn.xy, baked) + n;
  return turned - between * (2.0 * dot(turned, n) / max(dot(between, between), 1e-6));
}

float zoomAt(vec3 n) { return 1.0 / dilate(n, 1.0 / uPivotTurn.z).w; }
#else
vec3 bakedDirection(vec3 n) { return n; }
vec3 shownDirection(vec3 baked) { return baked; }
vec3 shownTangent(vec3 tangent, vec3 baked, vec3 n) { return tangent; }
float zoomAt(vec3 n) { return 1.0; }
#endif

vec2 mapUv(vec3 baked) {
#ifdef OCTAHEDRAL
  return 0.5 + 0.5 * octahedralFromDirection(baked);
#else
  return vec2(0.5 + angleOf(-baked.z, baked.x) / (2.0 * kPi), angleOf(length(baked.xz), baked.y) / kPi);
#endif
}

float mapFootprint(float widthMm, float zoom) {
#ifdef OCTAHEDRAL
  const float kRadiiAcross = 4.0;
#else
  const float kRadiiAcross = 2.0 * kPi;
#endif
  return log2(widthMm / (zoom * kRadiiAcross * uMaterial.radiusMm));
}

vec2 uvStep(Site site, vec3 tangent) {
  vec2 step = mapUv(bakedDirection(normalize(site.N + tangent / uMaterial.radiusMm))) - site.uv;
  step -= round(step);
#ifdef OCTAHEDRAL
  if (dot(step, step) * square(uMaterial.radiusMm) > 0.3) return vec2(0.0);  // across a fold
#endif
  return step;
}

Site ballSite(vec3 n) {
  vec3 baked = bakedDirection(n);
  vec3 east = normalize(vec3(baked.z + 1e-9, 0.0, -baked.x));  // the sum gives the poles an east
  return Site(n, shownTangent(east, baked, n), mapUv(baked), zoomAt(n), uMaterial.mapSizeMm);
}

#endif
