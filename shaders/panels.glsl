// Maps the nap tile onto the ball's two panels, with a Mercator projection along each panel's long axis. The
// projection preserves angles, and its poles and its cut fall on the other panel, where it is not used. This file
// must match bake/core/surface/ball/panels.cpp.
#include "site.glsl"

// The projection has true scale where the cosine of the latitude has this value, which is midway across a panel.
const float kPanelScale = 0.85;
// An arbitrary offset, in ball radii, so that the two panels show different fibres.
const vec2 kBackPanelOffset = vec2(0.37, 0.21);

// Returns the rotation from the bake's frame to one in which the given panel is centred on +Z and is long along Y.
mat3 panelFromBall(bool isFrontPanel) {
  // panelTurn is the cosine and sine of the panels' rotation about Z.
  float c = uMaterial.panelTurn.x;
  float s = uMaterial.panelTurn.y;
  return isFrontPanel ? mat3(c, -s, 0.0, s, c, 0.0, 0.0, 0.0, 1.0) : mat3(-s, c, 0.0, c, s, 0.0, 0.0, 0.0, -1.0);
}

// Returns the tile's coordinates and axes at the unit direction `n`, on the front (+Z) or the back (-Z) panel.
TileFrame ballTileFrame(vec3 n, bool isFrontPanel) {
  // This undoes any scaling or rotation of the texture by the viewer, and pivotedTangent() reapplies it.
  vec3 baked = bakedDirection(n);
  mat3 toPanel = panelFromBall(isFrontPanel);
  vec3 p = toPanel * baked;
  float sinLatitude = clamp(p.x, -0.999, 0.999);  // The projection is infinite at the poles.
  // This is 1 / cos(latitude), the factor by which the projection enlarges lengths.
  float stretch = inversesqrt(1.0 - sinLatitude * sinLatitude);
  vec2 mercator = kPanelScale * vec2(angleOf(p.y, p.z), log((1.0 + sinLatitude) * stretch));
  mercator += isFrontPanel ? vec2(0.0) : kBackPanelOffset;
  // napTileMm is the width of one repeat of the tile, and zoomAt() is the viewer's magnification of the texture.
  return TileFrame(mercator * (uMaterial.radiusMm / uMaterial.napTileMm),
                   pivotedTangent(vec3(0.0, p.z, -p.y) * stretch * toPanel, baked, n),
                   kPanelScale * stretch / (zoomAt(n) * uMaterial.napTileMm));
}
