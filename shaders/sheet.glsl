// Where the nap tile lies on a mesh. For fragment shaders, after mesh.glsl.
#include "site.glsl"
#ifndef SWATCH
#include "panels.glsl"
#endif

#ifdef MODEL
uniform vec3 uGravity;  // unit; or zero for none

// A model's own coordinates may stretch and tear, so the tile is projected by place instead: along
// the nearest of 26 directions, and turned to the nearest of eight lays. That keeps fibres within
// a tenth of their size. Where two projections meet, noise tears the border as finely as tufts.
Sheet meshSheet(Site site, Relief relief, vec3 restMm) {
  vec3 wave = sin(restMm * 2.1 + 1.7 * sin(restMm.yzx * 1.3 + restMm.zxy * 0.8));
  vec3 N = unitOrZero(vRestNormal);
  vec3 torn = N + 0.09 * wave.yzx;
  vec3 facing = normalize(floor(torn * (1.207 / max(abs(torn.x), max(abs(torn.y), abs(torn.z)))) + 0.5));
  vec3 right = normalize(abs(facing.y) > 0.9 ? vec3(facing.y, 0.0, 0.0) : vec3(facing.z, 0.0, -facing.x));
  vec3 up = cross(facing, right);
  float turn = (0.25 * kPi) * floor(angleOf(dot(vRestLay, up), dot(vRestLay, right)) / (0.25 * kPi) + 0.5 + 0.2 * (wave.x + wave.z));
  vec3 down = right * cos(turn) + up * sin(turn);
  vec3 axis = cross(facing, down);
  // The same axis on the surface as it is posed now.
  vec3 lay = unitOrZero(vLay.xyz);
  vec3 posed = lay * dot(axis, vRestLay) + cross(site.N, lay) * dot(axis, cross(N, vRestLay));
  // Projection shortens lengths by this much on average.
  const float kShortening = 0.975;
  float uvPerMm = 1.0 / (kShortening * uMaterial.napTileMm);
  return Sheet(vec2(dot(restMm, axis), dot(restMm, down)) * uvPerMm + 0.37 * facing.xy + 0.61 * facing.zx, unitOrZero(posed), uvPerMm);
}

// For each millimetre of the nap: what its top must move to lean with the lay, where the tile leans
// toward `down`, and to droop. A flat nap does neither.
vec3 sheetLeanMm(vec3 N, vec3 down) {
  float lean = sineOf(uMaterial.napUpright) / max(uMaterial.napUpright, 0.3);
  return step(0.01, uMaterial.napUpright) * (lean * (unitOrZero(vLay.xyz) - down) + uExtras.napDroop * uGravity);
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
