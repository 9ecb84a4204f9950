// Samples the maps at one point, and gathers everything that shading needs from them.
//
// A Site is a surface point with its tangent frame and map coordinates. A `footprint` is the log2 of a filter's width,
// as a fraction of the map's width.
//
// HIGH selects the high quality, which adds self-shadowing. Each WITH_ macro is a float: 1.0, or 0.0 to switch its
// effect off.
#include "look.glsl"
#ifdef HIGH
#include "shadows.glsl"
#endif

// What the maps say about the point that a pixel shades.
struct Surface {
  vec3 position;       // The position in the object's frame, in millimetres.
  vec3 N;              // The normal of the smooth surface.
  vec3 bumpedNormal;   // The normal including the lumps and the seam's shoulders.
  vec3 napAxis;        // The nap tile's u axis.
  vec3 albedo;         // The linear colour, including ink and putty.
  vec3 feltColor;      // The felt's colour without ink or putty.
  float ink;           // The coverage of ink.
  float putty;         // The coverage of putty.
  float visibility;    // The ambient occlusion factor; 1 is unoccluded.
  float roughness;     // The perceptual roughness, which sets the gloss of putty and of wet felt.
  float loft;          // The loft's coverage, seen from straight above.
  float loftOverhead;  // The loft's coverage after blurring, which shades the felt below.
  vec2 keyShadow;      // The first light's shadow factor on felt (x), where its mean is 1, and on putty (y).
};

// Samples the maps at `site`. `position` and `napAxis` are copied into the result. `footprint` is the pixel's own, and
// `blurredFootprint` also includes the motion blur of a spin.
Surface surfaceAt(Site site, vec3 position, vec3 napAxis, float footprint, float blurredFootprint) {
  // The texel holds the normal's tilt to the east and north (rg), the ambient occlusion (b) and the roughness (a).
  // uMapLevels.z is the log2 of this map's width, and site.mapMm.y is negative where the map is mirrored.
  vec4 detail = textureLod(uSurfaceMap, site.uv, blurredFootprint + uMapLevels.z + kLodBias);
  vec2 tilt = (2.0 * detail.rg - 1.0) * vec2(1.0, sign(site.mapMm.y)) * WITH_RELIEF;
  vec3 bumpedNormal =
      tilt.x * site.east + tilt.y * cross(site.N, site.east) + sqrt(max(1.0 - dot(tilt, tilt), 0.0)) * site.N;
#ifdef HIGH
  const float kLoftBlurMm = 0.7;      // The filter width of loftOverhead. Tuned by eye.
  const float kLoftOcclusion = 0.85;  // The weight of the local coverage, when blended with the mean. Tuned by eye.
  vec2 keyShadow = castShadows(site, position, bumpedNormal, blurredFootprint);
  // meanLoftChange().x is the loft's coverage under the live finish, relative to the baked coverage.
  float blurredLoft =
      meanLoftChange().x * loftCoverAt(site.uv, max(blurredFootprint, log2(kLoftBlurMm / site.mapMm.x)));
  float loftOverhead = mix(meanLoftCover(), blurredLoft, kLoftOcclusion * WITH_SHADOWS);
#else
  const float kMeanPuttyShadow = 0.85;  // This stands for the shadows that the high quality casts on the putty.
  vec2 keyShadow = vec2(1.0, mix(1.0, kMeanPuttyShadow, WITH_SHADOWS));
  float loftOverhead = meanLoftCover();
#endif
  // This comes after the shadows, which need most of a phone's registers.
  Appearance appearance = appearanceAt(site, footprint);
  return Surface(position, site.N, bumpedNormal, napAxis, appearance.albedo, appearance.feltColor, appearance.ink,
                 appearance.putty, mix(1.0, detail.b, WITH_RELIEF), currentRoughness(appearance, detail.a),
                 appearance.loft, loftOverhead, keyShadow);
}
