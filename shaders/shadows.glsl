// Self-shadowing: what the relief and the loft hide of the first light, read from the maps along its
// way. Every constant here is by eye.
#include "host.glsl"
#include "site.glsl"

// The height at which the nap stops most of a low light.
float canopyMm(vec2 uv, float footprint) {
  const float kAltitude = 0.55;  // at a density of 1
  const float kMaxDensity = 1.3;
  Relief relief = reliefAt(uv, footprint, vec2(1.0));
  return relief.floorMm + kAltitude * relief.napMm * min(relief.density, kMaxDensity);
}

// Horizon mapping: how steeply the canopy rises toward the light, over three distances.
vec3 horizonSlopes(vec2 uv, vec2 uvPerMm, float footprint) {
  const vec3 kStepsMm = vec3(0.5, 1.2, 2.6);
  vec3 aheadMm = vec3(canopyMm(uv + uvPerMm * kStepsMm.x, footprint), canopyMm(uv + uvPerMm * kStepsMm.y, footprint),
                      canopyMm(uv + uvPerMm * kStepsMm.z, footprint));
  return (aheadMm - canopyMm(uv, footprint)) / kStepsMm;
}

const float kPenumbraSlope = 0.3;  // felt is translucent, so even a small light's shadows are soft

// The shadow of the felt's edge on the putty. The upper half of a wide light sets last.
float edgeShadow(vec3 slopes, float lightSlope, float radius) {
  return smoothstep(-kPenumbraSlope - radius, kPenumbraSlope + radius, lightSlope + 0.5 * radius - maxOf(slopes));
}

// Tufts darken the felt behind them, and brighten on their lit side. `shadedSlope` is what the bumped normal shows already.
float tuftShadow(vec3 slopes, float shadedSlope, float lightSlope, float radius) {
  const vec3 kStepWeights = vec3(0.2, 0.45, 0.35);
  const float kStrength = 0.5;
  const vec2 kRange = vec2(0.6, 1.3);
  const float kLongNapMm = 1.667;  // light gets far into a longer nap
  float slope = (dot(slopes, kStepWeights) - shadedSlope) / max(uMaterial.napHeightMm / kLongNapMm, 1.0);
  return clamp(1.0 - kStrength * slope / (max(lightSlope, 0.0) + kPenumbraSlope + radius), kRange.x, kRange.y);
}

// The loft's coverage where the light came through it. Each pair is for low fibres, then for high ones.
float loftTowardLight(vec2 uv, vec2 uvPerMmUp, float mapMm, float radius, float footprint) {
  const float kBaseMm = 0.1;
  const vec2 kHeights = vec2(0.6, 2.0);  // in the loft's mean heights
  const vec2 kMinBlurMm = vec2(0.02, 0.25);
  const vec2 kBlurMmPerRadius = vec2(0.5, 1.5);
  vec2 heightMm = kBaseMm + kHeights * meanLoftHeightMm();
  vec2 blur = max(log2(max(kMinBlurMm, kBlurMmPerRadius * radius) / mapMm), vec2(footprint));
  return 0.5 * meanLoftChange().x * (loftCoverAt(uv + uvPerMmUp * heightMm.x, blur.x) + loftCoverAt(uv + uvPerMmUp * heightMm.y, blur.y));
}

// The loft's shadow on felt, where its mean is 1, and on putty.
vec2 loftShadow(float coverage, float NoL) {
  const vec2 kOpacity = vec2(0.35, 0.715);
  const float kGrazingNoL = 0.3;  // bounds the light's path through the loft
  const float kDarkest = 0.2;
  vec2 depth = kOpacity * vec2(coverage - meanLoftCover(), coverage) / mix(kGrazingNoL, 1.0, clamp01(NoL));
  return max(1.0 - depth, vec2(kDarkest, 0.0));
}

// As Surface.keyShadow.
vec2 castShadows(Site site, vec3 position, vec3 bumped, float footprint) {
#if LIGHT_COUNT > 0
  const float kMinLightSlope = 0.4;  // bounds the length of the loft's shadows
  Light light = hostLight(0, position);
  float NoL = dot(site.N, light.L);
  float across = max(sineOf(NoL), 0.01);
  vec3 toward = (light.L - site.N * NoL) / across;
  vec2 uvPerMm = uvStep(site, toward);
  float lightSlope = NoL / across;
  vec3 slopes = horizonSlopes(site.uv, uvPerMm, footprint) * WITH_RELIEF;
  vec2 ofRelief = vec2(tuftShadow(slopes, -dot(bumped, toward), lightSlope, light.radius), edgeShadow(slopes, lightSlope, light.radius));
  float coverage = loftTowardLight(site.uv, uvPerMm / max(lightSlope, kMinLightSlope), site.mapMm.x, light.radius, footprint);
  return mix(vec2(1.0), ofRelief * loftShadow(coverage, NoL), WITH_SHADOWS);
#else
  return vec2(1.0);
#endif
}
