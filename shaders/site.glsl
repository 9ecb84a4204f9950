// Converts a point on the surface to coordinates in the bake's maps and in the nap tile.
//
// Define SWATCH for a mesh that has its own texture coordinates, and MODEL as well if it is the mesh of a `mesh`
// bake. Otherwise the surface is the ball, whose maps are equirectangular unless OCTAHEDRAL is defined. Define PIVOT
// to scale and rotate the texture about a point, the pivot.
#include "material.glsl"

// A point on the surface: its map coordinates, and the maps' axes in the object's frame.
struct Site {
  vec3 N;      // The normal of the smooth surface.
  vec3 east;   // The tangent that the maps' directions are measured from; north is cross(N, east).
  vec2 uv;     // The coordinates in the maps.
  float zoom;  // The magnification of the texture here, relative to the bake.
  vec2 mapMm;  // The size of the whole map at the local scale. y is negative where the map is mirrored.
};

// The nap tile's coordinates and orientation at one point.
struct TileFrame {
  vec2 uv;        // The coordinates in the tile, which repeats at each whole number.
  vec3 axis;      // The u axis, in the object's frame. The v axis is cross(axis, normal).
  float uvPerMm;  // The change in those coordinates per millimetre of surface.
};

#ifdef PIVOT
uniform vec3 uPivot;      // The pivot: a direction on the ball, or (u, v, 0) on a swatch.
uniform vec3 uPivotTransform;  // xy: the cosine and sine of the anticlockwise rotation. z: the scale.
#endif

// Rotates `v` about the unit `axis`, by the angle whose cosine and sine are given (Rodrigues' formula).
vec3 rotateAbout(vec3 axis, vec2 cosSin, vec3 v) {
  return v * cosSin.x + cross(axis, v) * cosSin.y + axis * dot(axis, v) * (1.0 - cosSin.x);
}

#ifdef SWATCH

// Returns the Site of a mesh's point with this normal, tangent and UV, after any scaling and rotation about the pivot.
Site swatchSite(vec3 N, vec3 east, vec2 uv) {
#ifdef PIVOT
  // The v axis points down, so rotating the coordinates anticlockwise also rotates the image anticlockwise.
  mat2 rotation = mat2(uPivotTransform.x, uPivotTransform.y, -uPivotTransform.y, uPivotTransform.x);
  vec2 offsetMm = rotation * ((uv - uPivot.xy) * uMaterial.mapSizeMm) / uPivotTransform.z;
  return Site(N, rotateAbout(N, uPivotTransform.xy, east), uPivot.xy + offsetMm / uMaterial.mapSizeMm, uPivotTransform.z,
              uPivotTransform.z * uMaterial.mapSizeMm);
#else
  return Site(N, east, uv, 1.0, uMaterial.mapSizeMm);
#endif
}

// Returns the change in map coordinates over one millimetre along the unit vector `tangent`.
vec2 uvStep(Site site, vec3 tangent) {
  return vec2(dot(tangent, site.east), dot(tangent, cross(site.east, site.N))) / site.mapMm;
}

// Converts a filter width to a `footprint`: the log2 of that width as a fraction of the map's width. `zoom` is the
// texture's magnification (Site.zoom), which is 1 unless the viewer has scaled the texture.
float mapFootprint(float widthMm, float zoom) { return log2(widthMm / (zoom * uMaterial.mapSizeMm.x)); }

#else

#ifdef PIVOT
// Scales the sphere about the pivot in stereographic projection, which preserves angles and has no edge. Returns the
// new direction in xyz, and the local scale factor in w.
vec4 dilate(vec3 n, float scale) {
  float along = dot(n, uPivot);
  float nearWeight = 1.0 + along;
  float farWeight = scale * scale * (1.0 - along);
  float growth = 2.0 * scale / (nearWeight + farWeight);
  return vec4(uPivot * (nearWeight - farWeight) / (nearWeight + farWeight) + (n - uPivot * along) * growth, growth);
}

// Returns the direction in the bake that is displayed at the direction `n`.
vec3 bakedDirection(vec3 n) {
  return rotateAbout(uPivot, uPivotTransform.xy * vec2(1.0, -1.0), dilate(n, 1.0 / uPivotTransform.z).xyz);
}

// Returns the direction at which the bake's direction `baked` is displayed. This inverts bakedDirection().
vec3 pivotedDirection(vec3 baked) { return dilate(rotateAbout(uPivot, uPivotTransform.xy, baked), uPivotTransform.z).xyz; }

// Transports `tangent` from the direction `baked` to `n`, which must be pivotedDirection(baked).
vec3 pivotedTangent(vec3 tangent, vec3 baked, vec3 n) {
  vec3 rotated = rotateAbout(uPivot, uPivotTransform.xy, tangent);
  vec3 bisector = rotateAbout(uPivot, uPivotTransform.xy, baked) + n;
  return rotated - bisector * (2.0 * dot(rotated, n) / max(dot(bisector, bisector), 1e-6));
}

// Returns the texture's magnification at the direction `n`. Scaling about the pivot enlarges one side of the ball and
// shrinks the other.
float zoomAt(vec3 n) { return 1.0 / dilate(n, 1.0 / uPivotTransform.z).w; }
#else
// Without PIVOT, the texture is displayed as it was baked, at a magnification of 1.
vec3 bakedDirection(vec3 n) { return n; }
vec3 pivotedDirection(vec3 baked) { return baked; }
vec3 pivotedTangent(vec3 tangent, vec3 baked, vec3 n) { return tangent; }
float zoomAt(vec3 n) { return 1.0; }
#endif

// Returns the map coordinates of a direction in the bake.
vec2 mapUv(vec3 baked) {
#ifdef OCTAHEDRAL
  return 0.5 + 0.5 * octahedralFromDirection(baked);
#else
  return vec2(0.5 + angleOf(-baked.z, baked.x) / (2.0 * kPi), angleOf(length(baked.xz), baked.y) / kPi);
#endif
}

// Converts a filter width to a `footprint`: the log2 of that width as a fraction of the map's width. `zoom` is the
// texture's magnification (Site.zoom), which is 1 unless the viewer has scaled the texture. kMapWidthRadii is the map's
// width in ball radii.
float mapFootprint(float widthMm, float zoom) {
#ifdef OCTAHEDRAL
  const float kMapWidthRadii = 4.0;
#else
  const float kMapWidthRadii = 2.0 * kPi;
#endif
  return log2(widthMm / (zoom * kMapWidthRadii * uMaterial.radiusMm));
}

// Returns the change in map coordinates over one millimetre along the unit vector `tangent`.
vec2 uvStep(Site site, vec3 tangent) {
  vec2 delta = mapUv(bakedDirection(normalize(site.N + tangent / uMaterial.radiusMm))) - site.uv;
  delta -= round(delta);
#ifdef OCTAHEDRAL
  // The step crossed a fold of the octahedron.
  if (dot(delta, delta) * square(uMaterial.radiusMm) > 0.3) return vec2(0.0);
#endif
  return delta;
}

// Returns the Site on the ball in the unit direction `n` from its centre.
Site ballSite(vec3 n) {
  vec3 baked = bakedDirection(n);
  vec3 east = normalize(vec3(baked.z + 1e-9, 0.0, -baked.x));  // The small offset defines an east at the poles.
  return Site(n, pivotedTangent(east, baked, n), mapUv(baked), zoomAt(n), uMaterial.mapSizeMm);
}

#endif
