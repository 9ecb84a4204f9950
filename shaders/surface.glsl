// The ball's maps at one place, ready for shading.
#include "light.glsl"
#include "site.glsl"

struct Surface {
  vec3 position;
  vec3 N;        // of the smooth surface
  vec3 bumped;   // with lumps and the seam's shoulders
  vec3 napAxis;  // the tile's u axis
  vec3 albedo;
  float ink;
  float putty;
  float visibility;
  float roughness;
  float keyShadow;  // how much of the first light reaches the putty
};

Surface surfaceAt(Site site, vec3 position, vec3 napAxis, float putty, float footprint) {
  vec4 color = colorAt(site.uv, footprint);
  vec4 detail = textureLod(uSurfaceMap, site.uv, footprint + uMapLevels.z + kLodBias);
  vec2 tilt = (2.0 * detail.rg - 1.0) * WITH_RELIEF;
  vec3 bumped = tilt.x * site.east + tilt.y * cross(site.N, site.east) + sqrt(max(1.0 - dot(tilt, tilt), 0.0)) * site.N;
  return Surface(position, site.N, bumped, napAxis, color.rgb, color.a, putty,
                 mix(1.0, detail.b, WITH_RELIEF), detail.a, 1.0);
}

// The share of a light that clears relief `riseMm` higher, `runMm` toward it.
float horizonShadow(Light light, vec3 N, float riseMm, float runMm) {
  float horizon = riseMm * inversesqrt(riseMm * riseMm + runMm * runMm);
  float soft = 0.15 + light.radius;
  float clears = smoothstep(-soft, soft, dot(N, light.L) - horizon);
  return mix(1.0, clears, WITH_RELIEF * smoothstep(0.03, 0.25, horizon));
}
