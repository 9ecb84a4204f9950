// The ball's maps at one place, ready for shading.
#include "look.glsl"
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

// `footprint` is the pixel's, and `smeared` the same with the blur of a spin.
Surface surfaceAt(Site site, vec3 position, vec3 napAxis, float footprint, float smeared) {
  vec4 detail = textureLod(uSurfaceMap, site.uv, smeared + uMapLevels.z + kLodBias);
  vec2 tilt = (2.0 * detail.rg - 1.0) * vec2(1.0, sign(site.mapMm.y)) * WITH_RELIEF;
  vec3 bumped = tilt.x * site.east + tilt.y * cross(site.N, site.east) + sqrt(max(1.0 - dot(tilt, tilt), 0.0)) * site.N;
#ifdef HIGH
  const float kLoftBlurMm = 0.7;      // these two are by eye
  const float kLoftOcclusion = 0.85;  // how far the loft's shade follows its map, and not its mean
  vec2 keyShadow = castShadows(site, position, bumped, smeared);
  float blurredLoft = meanLoftChange().x * loftCoverAt(site.uv, max(smeared, log2(kLoftBlurMm / site.mapMm.x)));
  float loftOverhead = mix(meanLoftCover(), blurredLoft, kLoftOcclusion * WITH_SHADOWS);
#else
  vec2 keyShadow = vec2(1.0);
  float loftOverhead = meanLoftCover();
#endif
  Look look = lookAt(site, footprint);  // after the shadows, which need most of a phone's registers
  return Surface(position, site.N, bumped, napAxis, look.albedo, look.feltColor, look.ink, look.putty,
                 mix(1.0, detail.b, WITH_RELIEF), shownRoughness(look, detail.a), look.loft, loftOverhead, keyShadow);
}
