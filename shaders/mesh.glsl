// The fragment shader's inputs for a mesh, which slab.glsl writes, and the functions that locate a fragment in the
// maps. meshSite() returns the fragment's Site, and meshFootprintMm() returns its filter width.
//
// A Site is a surface point with its tangent frame and map coordinates.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. RIGID means that the model is never skinned.
#include "site.glsl"
#include "view.glsl"

in vec3 vPosition;  // The fragment's position on the slab's top, in the object's frame.
in vec4 vSlab;  // xy: the altitudes of the slab's top and bottom. z: the nap's thickness. w: the radius of curvature.

#if defined(MODEL)
in vec3 vNormal;  // The mesh's normal.
in vec3 vEast;    // The tangent that the maps' directions are measured from.
in vec2 vUv;      // The coordinates in the maps.
in vec4 vLay;     // xyz: the lay. w: the handedness of the UV chart.
#ifndef RIGID
in vec3 vRestNormal;  // The normal before skinning.
in vec3 vRestLay;     // The lay before skinning.
#endif

// Returns the change in UV per millimetre of surface. It is measured at each pixel, because charts differ in scale.
float meshUvPerMm() {
  float uvArea = abs(dFdx(vUv).x * dFdy(vUv).y - dFdx(vUv).y * dFdy(vUv).x);
  return clamp(sqrt(uvArea / max(length(cross(dFdx(vPosition), dFdy(vPosition))), 1e-12)), 1e-5, 1.0);
}

// Returns the fragment's Site. The inside of an open model is visible and is covered in felt too, so back faces flip
// the normal.
Site meshSite() {
  float side = gl_FrontFacing ? 1.0 : -1.0;
  vec3 N = unitOrZero(vNormal) * side;
  // The fields are the normal, the tangent, the UV, a zoom of 1 and the map's size, which is negative in y if mirrored.
  return Site(N, unitOrZero(vEast - N * dot(vEast, N)), vUv, 1.0,
              vec2(1.0, vLay.w < 0.0 ? -side : side) / meshUvPerMm());
}

// Returns the width of surface that the pixel covers, including defocus blur and the surface's slant.
float meshFootprintMm(float NoV) { return slantedFootprintMm(vPosition, NoV); }
#elif defined(SWATCH)
in vec3 vNormal;  // The mesh's normal.
in vec3 vEast;    // The tangent that the maps' directions are measured from.
in vec2 vUv;      // The coordinates in the maps.

// Returns the fragment's Site on a swatch.
Site meshSite() {
  // The interpolated frame is not orthonormal, so one Gram-Schmidt step restores it.
  vec3 N = unitOrZero(vNormal);
  return swatchSite(N, unitOrZero(vEast - N * dot(vEast, N)), vUv);
}

// Returns the width of felt that the pixel covers. A mesh may stretch the swatch, so the width is measured from the
// derivatives of the UVs.
float meshFootprintMm(float NoV) {
  const float kMinWidth = 0.35;  // The minimum width, relative to the footprint's longer side. Tuned by eye.
  vec2 sides = vec2(length(dFdx(vUv) * uMaterial.mapSizeMm), length(dFdy(vUv) * uMaterial.mapSizeMm));
  float widthMm = max(sqrt(sides.x * sides.y), kMinWidth * max(sides.x, sides.y));
  // footprintMm() is a pixel's width with defocus blur and pixelMm() is its width without, so their ratio adds the
  // blur.
  return max(widthMm, 1e-5) * footprintMm(vPosition) / pixelMm(vPosition);
}
#else
// Returns the fragment's Site on the ball.
Site meshSite() { return ballSite(normalize(vPosition)); }

// Returns the width of surface that the pixel covers, including defocus blur and the surface's slant.
float meshFootprintMm(float NoV) { return slantedFootprintMm(vPosition, NoV); }
#endif

// Converts a filter width to a `footprint`: the log2 of that width as a fraction of the map's width.
float meshMapFootprint(float widthMm, Site site) {
#ifdef MODEL
  return log2(widthMm / site.mapMm.x);
#else
  return mapFootprint(widthMm, site.zoom);
#endif
}
