// Computes the shadows that the relief and the loft cast from the first light, by sampling the maps toward the light.
// Every constant here is tuned by eye.
//
// A Site is a surface point with its tangent frame and map coordinates. A `footprint` is the log2 of a filter's width,
// as a fraction of the map's width.
//
// Each WITH_ macro is a float: 1.0, or 0.0 to switch its effect off.
#include "host.glsl"
#include "site.glsl"

// Returns the height of the canopy, which is the level at which the nap blocks most of a low light.
float canopyMm(vec2 uv, float footprint) {
  const float kAltitude = 0.55;   // The canopy's altitude in the nap, from 0 to 1, at a density of 1.
  const float kMaxDensity = 1.3;  // A higher fibre density raises the canopy no further.
  // The factors of 1 keep the nap's baked thickness and density.
  Relief relief = reliefAt(uv, footprint, vec2(1.0));
  return relief.floorMm + kAltitude * relief.napMm * min(relief.density, kMaxDensity);
}

// Returns the slopes at which the canopy rises toward the light, at three distances (horizon mapping). `uvPerMm` is the
// change in map coordinates per millimetre toward the light.
vec3 horizonSlopes(vec2 uv, vec2 uvPerMm, float footprint) {
  const vec3 kStepsMm = vec3(0.5, 1.2, 2.6);  // The three distances.
  vec3 aheadMm = vec3(canopyMm(uv + uvPerMm * kStepsMm.x, footprint), canopyMm(uv + uvPerMm * kStepsMm.y, footprint),
                      canopyMm(uv + uvPerMm * kStepsMm.z, footprint));
  return (aheadMm - canopyMm(uv, footprint)) / kStepsMm;
}

// Half the width of a shadow's soft edge, as a slope. Felt is translucent, so even a small light casts soft shadows.
const float kPenumbraSlope = 0.3;

// Returns the fraction of the light that the felt's edge lets through to the putty. `slopes` comes from
// horizonSlopes(), and `lightSlope` is the tangent of the light's elevation. `radius` is the sine of the light's
// angular radius: the upper half of a wide light stays visible after its centre has set.
float edgeShadow(vec3 slopes, float lightSlope, float radius) {
  const float kEdgeSteepening = 1.15;  // The samples rarely land on the top of the edge, so they underestimate it.
  float clearance = lightSlope + 0.5 * radius - kEdgeSteepening * maxOf(slopes);
  return smoothstep(-kPenumbraSlope - radius, kPenumbraSlope + radius, clearance);
}

// Returns a factor that darkens the felt behind a tuft, and brightens the tuft's lit side. `shadedSlope` is the part of
// the slope that the bumped normal already accounts for. The other arguments are those of edgeShadow().
float tuftShadow(vec3 slopes, float shadedSlope, float lightSlope, float radius) {
  const vec3 kStepWeights = vec3(0.2, 0.45, 0.35);  // The weights of the three slopes.
  const float kStrength = 0.5;  // The darkening where the canopy rises about as steeply as the light.
  const float kDarkest = 0.6;   // The minimum result.
  const float kPeakGain = 0.25;  // The brightening peaks at half of this, and then falls again.
  const float kLongNapMm = 1.667;      // Light penetrates a nap that is longer than this, which weakens the shadows.
  float slope = (dot(slopes, kStepWeights) - shadedSlope) / max(uMaterial.napHeightMm / kLongNapMm, 1.0);
  float gain = -kStrength * slope / (max(lightSlope, 0.0) + kPenumbraSlope + radius);
  // A steeper drop is the felt's edge beside the seam, which photographs show no brighter than the rest.
  return max(1.0 + gain / (1.0 + square(max(gain, 0.0) / kPeakGain)), kDarkest);
}

// Returns the loft's coverage along the path of the light. It averages two samples; in each vec2, x is for the low
// fibres and y is for the high ones. `uvPerMmUp` is the change in map coordinates per millimetre that the path rises,
// `mapMm` is the width of the whole map, and `radius` is the sine of the light's angular radius.
float loftTowardLight(vec2 uv, vec2 uvPerMmUp, float mapMm, float radius, float footprint) {
  const float kBaseMm = 0.1;             // The height at which the loft starts.
  const vec2 kHeights = vec2(0.6, 2.0);  // The samples' heights, as multiples of the loft's mean height.
  // Each sample's filter is at least this wide, and widens with the light's size.
  const vec2 kMinBlurMm = vec2(0.02, 0.25);
  const vec2 kBlurMmPerRadius = vec2(0.5, 1.5);
  vec2 heightMm = kBaseMm + kHeights * meanLoftHeightMm();
  vec2 blur = max(log2(max(kMinBlurMm, kBlurMmPerRadius * radius) / mapMm), vec2(footprint));
  // meanLoftChange().x is the loft's coverage under the live finish, relative to the baked coverage.
  return 0.5 * meanLoftChange().x *
         (loftCoverAt(uv + uvPerMmUp * heightMm.x, blur.x) + loftCoverAt(uv + uvPerMmUp * heightMm.y, blur.y));
}

// Returns the loft's shadow on felt (x), which is normalized to a mean of 1, and on putty (y). `coverage` is the loft's
// coverage along the light's path.
vec2 loftShadow(float coverage, float NoL) {
  const vec2 kOpacity = vec2(0.35, 0.6);    // The optical depth per unit of coverage, on felt (x) and on putty (y).
  const float kGrazingNoL = 0.3;            // Bounds the length of the light's path through the loft.
  const float kDarkest = 0.2;               // The minimum result on felt.
  vec2 depth = kOpacity * vec2(coverage - meanLoftCover(), coverage) / mix(kGrazingNoL, 1.0, clamp01(NoL));
  return max(1.0 - depth, vec2(kDarkest, 0.0));
}

// Returns the first light's shadow factor on felt (x), where its mean is 1, and on putty (y).
vec2 castShadows(Site site, vec3 position, vec3 bumpedNormal, float footprint) {
#if LIGHT_COUNT > 0
  const float kMinLightSlope = 0.4;  // Bounds the length of the loft's shadows.
  Light light = hostLight(0, position);
  float NoL = dot(site.N, light.L);
  float sinNoL = max(sineOf(NoL), 0.01);
  vec3 towardLight = (light.L - site.N * NoL) / sinNoL;
  // This is the change in map coordinates per millimetre toward the light.
  vec2 uvPerMm = uvStep(site, towardLight);
  float lightSlope = NoL / sinNoL;
  vec3 slopes = horizonSlopes(site.uv, uvPerMm, footprint) * WITH_RELIEF;
  vec2 reliefShadow = vec2(tuftShadow(slopes, -dot(bumpedNormal, towardLight), lightSlope, light.radius),
                           edgeShadow(slopes, lightSlope, light.radius));
  float coverage =
      loftTowardLight(site.uv, uvPerMm / max(lightSlope, kMinLightSlope), site.mapMm.x, light.radius, footprint);
  return mix(vec2(1.0), reliefShadow * loftShadow(coverage, NoL), WITH_SHADOWS);
#else
  return vec2(1.0);
#endif
}
