// What shells.vert hands to a fragment.
#include "site.glsl"
#include "view.glsl"

in vec3 vPosition;
in vec4 vSlab;

#ifdef SWATCH
in vec3 vNormal;
in vec3 vEast;
in vec2 vUv;

Site meshSite() {
  // Interpolation leaves the frame neither unit nor square: Gram-Schmidt.
  vec3 N = unitOrZero(vNormal);
  return swatchSite(N, unitOrZero(vEast - N * dot(vEast, N)), vUv);
}

// A mesh may stretch the swatch, so the footprint is measured.
float meshFootprintMm(float NoV) {
  vec2 sides = vec2(length(dFdx(vUv) * uMaterial.mapSizeMm), length(dFdy(vUv) * uMaterial.mapSizeMm));
  float widthMm = max(sqrt(sides.x * sides.y), 0.35 * max(sides.x, sides.y));
  return max(widthMm, 1e-5) * footprintMm(vPosition) / pixelMm(vPosition);
}
#else
Site meshSite() { return ballSite(normalize(vPosition)); }

float meshFootprintMm(float NoV) { return slantedFootprintMm(vPosition, NoV); }
#endif

float meshMapFootprint(float widthMm, Site site) { return mapFootprint(widthMm, site.zoom); }
