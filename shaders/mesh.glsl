// What shells.vert hands to a fragment.
#include "site.glsl"
#include "view.glsl"

in vec3 vPosition;
in vec4 vSlab;

#if defined(MODEL)
in vec3 vNormal;
in vec3 vEast;
in vec2 vUv;
in vec4 vLay;  // and the chart's handedness
#ifndef RIGID
in vec3 vRestNormal;
in vec3 vRestLay;
#endif

// Against the surface's own width in a pixel, as charts differ in scale.
float meshUvPerMm() {
  float uvArea = abs(dFdx(vUv).x * dFdy(vUv).y - dFdx(vUv).y * dFdy(vUv).x);
  return clamp(sqrt(uvArea / max(length(cross(dFdx(vPosition), dFdy(vPosition))), 1e-12)), 1e-5, 1.0);
}

// An open model shows its inside, which is felt too.
Site meshSite() {
  float side = gl_FrontFacing ? 1.0 : -1.0;
  vec3 N = unitOrZero(vNormal) * side;
  return Site(N, unitOrZero(vEast - N * dot(vEast, N)), vUv, 1.0, vec2(1.0, vLay.w < 0.0 ? -side : side) / meshUvPerMm());
}

float meshFootprintMm(float NoV) { return slantedFootprintMm(vPosition, NoV); }
#elif defined(SWATCH)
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
  const float kMinWidth = 0.35;  // by eye, against the longer side
  vec2 sides = vec2(length(dFdx(vUv) * uMaterial.mapSizeMm), length(dFdy(vUv) * uMaterial.mapSizeMm));
  float widthMm = max(sqrt(sides.x * sides.y), kMinWidth * max(sides.x, sides.y));
  return max(widthMm, 1e-5) * footprintMm(vPosition) / pixelMm(vPosition);
}
#else
Site meshSite() { return ballSite(normalize(vPosition)); }

float meshFootprintMm(float NoV) { return slantedFootprintMm(vPosition, NoV); }
#endif

float meshMapFootprint(float widthMm, Site site) {
#ifdef MODEL
  return log2(widthMm / site.mapMm.x);
#else
  return mapFootprint(widthMm, site.zoom);
#endif
}
