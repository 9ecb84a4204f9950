// Maps the nap tile onto a mesh, as a sheet of felt would lie on it.
// Include this file in a fragment shader, after mesh.glsl.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. RIGID means that the model is never skinned.
#include "site.glsl"
#include "sway.glsl"
#ifndef SWATCH
#include "panels.glsl"
#endif

#ifdef MODEL
// These constants are tuned by eye. They must match those of projectTile() in bake/export/common/flat_nap.cpp.

// The frequencies, in radians per mm, of the noise (x) and of the two waves that warp it (y, z).
const vec3 kBorderWavesPerMm = vec3(2.1, 1.3, 0.8);
// The amplitude of the warp.
const float kBorderWarpRad = 1.7;
// The amplitude of the noise that is added to the unit normal.
const float kFacingJitter = 0.09;
// The amplitude of the noise on the lay, as a fraction of the 45° step.
const float kLayJitter = 0.2;
// The mean factor by which the projection shortens lengths.
const float kShortening = 0.975;
// Offsets, in tiles, that make each projection show different fibres.
const vec2 kFacingOffsets = vec2(0.37, 0.61);

// Returns the tile's frame at the unskinned position `restMm`. A model's own UVs may stretch and have seams, so the
// tile is projected by position, as in triplanar mapping. The projection is along the nearest of 26 directions, and
// is rotated to the multiple of 45° nearest to the lay. This keeps fibres within 10% of their true size. Where two
// projections meet, noise breaks up the border at the scale of the tufts.
TileFrame projectTile(vec3 restMm, vec3 N, vec3 lay) {
  const float kHalfCotangent = 1.207;  // cot(π/8) / 2. With this scale, rounding changes a direction by at most π/8.
  vec3 noise = sin(restMm * kBorderWavesPerMm.x +
                   kBorderWarpRad * sin(restMm.yzx * kBorderWavesPerMm.y + restMm.zxy * kBorderWavesPerMm.z));
  vec3 jitteredN = N + kFacingJitter * noise.yzx;
  // This is the direction of the projection.
  vec3 facing = normalize(floor(jitteredN * (kHalfCotangent / maxOf(abs(jitteredN))) + 0.5));
  vec3 right = normalize(abs(facing.y) > 0.9 ? vec3(facing.y, 0.0, 0.0) : vec3(facing.z, 0.0, -facing.x));
  vec3 up = cross(facing, right);
  float angle = (0.25 * kPi) *
                floor(angleOf(dot(lay, up), dot(lay, right)) / (0.25 * kPi) + 0.5 + kLayJitter * (noise.x + noise.z));
  vec3 tileV = right * cos(angle) + up * sin(angle);
  vec3 axis = cross(facing, tileV);
  float uvPerMm = 1.0 / (kShortening * uMaterial.napTileMm);
  vec2 offset = kFacingOffsets.x * facing.xy + kFacingOffsets.y * facing.zx;
  return TileFrame(vec2(dot(restMm, axis), dot(restMm, tileV)) * uvPerMm + offset, axis, uvPerMm);
}

// These return the normal and the lay before skinning.
#ifdef RIGID
vec3 restNormal() { return vNormal; }
vec3 restLay() { return vLay.xyz; }
#else
vec3 restNormal() { return vRestNormal; }
vec3 restLay() { return vRestLay; }
#endif

// Returns the nap tile's coordinates and axes at this fragment. `restMm` is its position before skinning.
TileFrame meshTileFrame(Site site, Relief relief, vec3 restMm) {
  vec3 N = unitOrZero(restNormal());
  TileFrame tile = projectTile(restMm, N, restLay());
  // This carries the axis from the rest pose to the current pose.
  vec3 lay = unitOrZero(vLay.xyz);
  tile.axis = unitOrZero(lay * dot(tile.axis, restLay()) + cross(site.N, lay) * dot(tile.axis, cross(N, restLay())));
  return tile;
}

// Returns the displacement of the top of the pile, per millimetre of its thickness. The displacement replaces the
// lean that is baked into the tile, along `tileV`, by a lean along the true lay, and adds droop. It is zero for a
// flat nap.
vec3 tileLeanMm(vec3 N, vec3 tileV) {
  // isUpright() is 1 for pile, pileLean() is its lean per millimetre, and napDroop is how far gravity bends it.
  return isUpright() * (pileLean() * (unitOrZero(vLay.xyz) - tileV) + uExtras.napDroop * uGravity);
}
#else
// Returns the nap tile's coordinates and axes at this fragment of a swatch or the ball. site.zoom is the viewer's
// magnification of the texture, and napTileMm is the width of one repeat of the tile.
TileFrame meshTileFrame(Site site, Relief relief, vec3 restMm) {
#ifdef SWATCH
  return TileFrame(site.uv * uMaterial.mapSizeMm / uMaterial.napTileMm, site.east,
                   1.0 / (site.zoom * uMaterial.napTileMm));
#else
  // relief.panel is positive on the ball's front panel.
  return ballTileFrame(site.N, relief.panel > 0.0);
#endif
}

// Returns no displacement, because a swatch or a ball keeps the lean that is baked into the tile.
vec3 tileLeanMm(vec3 N, vec3 tileV) { return vec3(0.0); }
#endif
