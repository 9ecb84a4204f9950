// The nap tile on the ball's two panels: a Mercator projection along each one's long axis. It keeps
// angles, and its poles and its cut fall on the other panel. bake/core/surface/ball/panels.cpp is the same.
#include "site.glsl"

// Mercator's scale is true where the cosine of the latitude has this value, midway over a panel.
const float kPanelScale = 0.85;
const vec2 kBackPanelOffset = vec2(0.37, 0.21);  // radii; arbitrary, so that the panels show different fibres

// Takes directions in the bake to the frame in which the given panel holds +Z and is long along Y.
mat3 panelFromBall(bool isFront) {
  float c = uMaterial.panelTurn.x;
  float s = uMaterial.panelTurn.y;
  return isFront ? mat3(c, -s, 0.0, s, c, 0.0, 0.0, 0.0, 1.0) : mat3(-s, c, 0.0, c, s, 0.0, 0.0, 0.0, -1.0);
}

Sheet sheetAt(vec3 n, bool isFront) {
  vec3 baked = bakedDirection(n);
  mat3 toPanel = panelFromBall(isFront);
  vec3 p = toPanel * baked;
  float across = clamp(p.x, -0.999, 0.999);  // the poles are at infinity
  float stretch = inversesqrt(1.0 - across * across);
  vec2 radii = kPanelScale * vec2(angleOf(p.y, p.z), log((1.0 + across) * stretch));
  radii += isFront ? vec2(0.0) : kBackPanelOffset;
  return Sheet(radii * (uMaterial.radiusMm / uMaterial.napTileMm),
               shownTangent(vec3(0.0, p.z, -p.y) * stretch * toPanel, baked, n),
               kPanelScale * stretch / (zoomAt(n) * uMaterial.napTileMm));
}
