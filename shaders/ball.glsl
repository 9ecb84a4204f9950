// What the modes that draw the ball share.
#include "panels.glsl"
#include "shade.glsl"
#include "view.glsl"

float visibleHeightMm(Relief relief) { return relief.floorMm + 0.45 * relief.napMm * min(relief.density, 1.0); }

// The surface at `site`, where the maps gave `relief`.
Surface ballSurface(Site site, vec3 position, Relief relief, float footprint) {
  Surface surface = surfaceAt(site, position, panelNapAxis(site.N, relief.panel > 0.0), puttyOf(relief.panel), footprint);
#if LIGHT_COUNT > 0
  // Light passes through felt, so only the putty shows a shadow: that of the felt's edge, which
  // one look toward the key light finds.
  if (surface.putty > 0.0) {
    const float kRunMm = 0.8;
    Light key = hostLight(0, position);
    vec3 toward = unitOrZero(key.L - site.N * dot(site.N, key.L));
    vec3 beyond = normalize(site.N + toward * (kRunMm / uMaterial.radiusMm));
    float riseMm = visibleHeightMm(reliefAt(mapUv(bakedDirection(beyond)), footprint)) - visibleHeightMm(relief);
    surface.keyShadow = horizonShadow(key, site.N, riseMm, kRunMm);
  }
#endif
  return surface;
}
