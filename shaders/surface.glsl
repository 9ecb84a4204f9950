// The ball's maps at one place, ready for shading.
#include "site.glsl"
#ifdef HIGH
#include "shadows.glsl"
#endif

struct Surface {
  vec3 position;
  vec3 N;        // of the smooth surface
  vec3 bumped;   // with lumps and the seam's shoulders
  vec3 napAxis;  // the tile's u axis
  vec3 albedo;
  vec3 feltColor;  // with no ink or putty
  float ink;
  float putty;
  float visibility;
  float roughness;
  float loft;          // its coverage, seen from straight above
  float loftOverhead;  // the same, blurred: what shades the felt
  vec2 keyShadow;      // what shadows make of the first light: on felt, where the mean is 1, and on putty
};

Surface surfaceAt(Site site, vec3 position, vec3 napAxis, float footprint) {
  vec4 color = textureLod(uColorMap, site.uv, footprint + uMapLevels.x + kLodBias);
  vec2 inkAndPutty = max(vec2(-1.0, 1.0) * unbias(color.aa), 0.0);
  vec4 detail = textureLod(uSurfaceMap, site.uv, footprint + uMapLevels.z + kLodBias);
  vec2 tilt = (2.0 * detail.rg - 1.0) * vec2(1.0, sign(site.mapMm.y)) * WITH_RELIEF;
  vec3 bumped = tilt.x * site.east + tilt.y * cross(site.N, site.east) + sqrt(max(1.0 - dot(tilt, tilt), 0.0)) * site.N;
#ifdef HIGH
  const float kLoftBlurMm = 0.7;      // these two are by eye
  const float kLoftOcclusion = 0.85;  // how far the loft's shade follows its map, and not its mean
  vec2 keyShadow = castShadows(site, position, bumped, footprint);
  float loftOverhead = mix(meanLoftCover(), loftCoverAt(site.uv, max(footprint, log2(kLoftBlurMm / site.mapMm.x))), kLoftOcclusion * WITH_SHADOWS);
#else
  vec2 keyShadow = vec2(1.0);
  float loftOverhead = meanLoftCover();
#endif
  return Surface(position, site.N, bumped, napAxis, color.rgb, feltColorAt(site.uv), inkAndPutty.x, inkAndPutty.y,
                 mix(1.0, detail.b, WITH_RELIEF), detail.a, loftCoverAt(site.uv, footprint), loftOverhead, keyShadow);
}
