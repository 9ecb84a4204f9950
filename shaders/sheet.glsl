// Where the nap tile lies on a mesh. For fragment shaders, after mesh.glsl.
#include "site.glsl"
#include "sway.glsl"
#ifndef SWATCH
#include "panels.glsl"
#endif

#ifdef MODEL
// By eye. projectTile() in flat_felt.cpp is the twin of the one here, and has the same numbers.
const vec3 kBorderWavesPerMm = vec3(2.1, 1.3, 0.8);  // radians: the noise, and the two waves that warp it
const float kBorderWarpRad = 1.7;
const float kFacingJitter = 0.09;   // of the unit normal
const float kLayJitter = 0.2;       // of the step between lays
const float kShortening = 0.975;    // projection shortens lengths by this much on average
const vec2 kFacingOffsets = vec2(0.37, 0.61);  // tiles; so that each projection shows other fibres

// A model's own coordinates may stretch and tear, so the tile is projected by place instead: along
// the nearest of 26 directions, and turned to the nearest of eight lays. That keeps fibres within
// a tenth of their size. Where two projections meet, noise tears the border as finely as tufts.
Sheet projectTile(vec3 restMm, vec3 N, vec3 lay) {
  const float kHalfCotangent = 1.207;  // of π/8: rounding then turns a direction by at most that angle
  vec3 noise = sin(restMm * kBorderWavesPerMm.x + kBorderWarpRad * sin(restMm.yzx * kBorderWavesPerMm.y + restMm.zxy * kBorderWavesPerMm.z));
  vec3 torn = N + kFacingJitter * noise.yzx;
  vec3 facing = normalize(floor(torn * (kHalfCotangent / maxOf(abs(torn))) + 0.5));
  vec3 right = normalize(abs(facing.y) > 0.9 ? vec3(facing.y, 0.0, 0.0) : vec3(facing.z, 0.0, -facing.x));
  vec3 up = cross(facing, right);
  float turn = (0.25 * kPi) * floor(angleOf(dot(lay, up), dot(lay, right)) / (0.25 * kPi) + 0.5 + kLayJitter * (noise.x + noise.z));
  vec3 down = right * cos(turn) + up * sin(turn);
  vec3 axis = cross(facing, down);
  float uvPerMm = 1.0 / (kShortening * uMaterial.napTileMm);
  vec2 offset = kFacingOffsets.x * facing.xy + kFacingOffsets.y * facing.zx;
  return Sheet(vec2(dot(restMm, axis), dot(restMm, down)) * uvPerMm + offset, axis, uvPerMm);
}

#ifdef RIGID
vec3 restNormal() { return vNormal; }
vec3 restLay() { return vLay.xyz; }
#else
vec3 restNormal() { return vRestNormal; }
vec3 restLay() { return vRestLay; }
#endif

Sheet meshSheet(Site site, Relief relief, vec3 restMm) {
  vec3 N = unitOrZero(restNormal());
  Sheet sheet = projectTile(restMm, N, restLay());
  // The same axis on the surface as it is posed now.
  vec3 lay = unitOrZero(vLay.xyz);
  sheet.axis = unitOrZero(lay * dot(sheet.axis, restLay()) + cross(site.N, lay) * dot(sheet.axis, cross(N, restLay())));
  return sheet;
}

// For each millimetre of the nap: what its top must move to lean with the lay, where the tile leans
// toward `down`, and to droop. A flat nap does neither.
vec3 sheetLeanMm(vec3 N, vec3 down) {
  return isUpright() * (pileLean() * (unitOrZero(vLay.xyz) - down) + uExtras.napDroop * uGravity);
}
#else
Sheet meshSheet(Site site, Relief relief, vec3 restMm) {
#ifdef SWATCH
  return Sheet(site.uv * uMaterial.mapSizeMm / uMaterial.napTileMm, site.east, 1.0 / (site.zoom * uMaterial.napTileMm));
#else
  return sheetAt(site.N, relief.panel > 0.0);
#endif
}

vec3 sheetLeanMm(vec3 N, vec3 down) { return vec3(0.0); }
#endif
