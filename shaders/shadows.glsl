// What the relief and the loft hide of the first light, read from the maps along its way.
#include "host.glsl"
#include "site.glsl"

// Chosen by eye.
const vec3 kHorizonStepsMm = vec3(0.5, 1.2, 2.6);
const float kTuftShadow = 1.5;   // a tuft is translucent, so its shadow is not whole
const float kLoftShadow = 0.55;

// The height at which the nap stops most of a low light.
float canopyMm(vec2 uv, float footprint) {
  Relief relief = reliefAt(uv, footprint);
  return relief.floorMm + 0.55 * relief.napMm * min(relief.density, 1.3);
}

// How steeply the canopy rises toward the light, over each of the steps.
vec3 horizonSlopes(vec2 uv, vec2 uvPerMm, float footprint) {
  vec3 aheadMm = vec3(canopyMm(uv + uvPerMm * kHorizonStepsMm.x, footprint),
                      canopyMm(uv + uvPerMm * kHorizonStepsMm.y, footprint),
                      canopyMm(uv + uvPerMm * kHorizonStepsMm.z, footprint));
  return (aheadMm - canopyMm(uv, footprint)) / kHorizonStepsMm;
}

// The loft's cover where the light came through it. Low fibres cast sharp shadows, and high ones soft.
float loftOnTheWay(vec2 uv, vec2 uvPerMmUp, float mapMm, float radius, float footprint) {
  float wide = log2(max(0.25, 1.5 * radius) / mapMm);
  float narrow = log2(max(0.02, 0.5 * radius) / mapMm);
  return 0.5 * (loftCoverAt(uv + uvPerMmUp * (0.1 + 0.6 * uExtras.loftHeightMm), max(footprint, narrow)) +
                loftCoverAt(uv + uvPerMmUp * (0.1 + 2.0 * uExtras.loftHeightMm), max(footprint, wide)));
}

// As Surface.keyLight.
vec2 castShadows(Site site, vec3 position, vec3 bumped, float footprint) {
#if LIGHT_COUNT > 0
  Light light = hostLight(0, position);
  float NoL = dot(site.N, light.L);
  float across = max(sineOf(NoL), 0.01);
  vec3 toward = (light.L - site.N * NoL) / across;
  vec2 uvPerMm = uvStep(site, toward);
  float rise = NoL / across;

  vec3 slopes = horizonSlopes(site.uv, uvPerMm, footprint) * WITH_RELIEF;
  float soft = 0.3 + light.radius;  // the felt's edge is translucent
  float pastEdge = smoothstep(-soft, soft, rise - max(slopes.x, max(slopes.y, slopes.z)) + 0.5 * light.radius);
  // The slope that lumps and shoulders have is in the cosine already.
  float ofTufts = dot(slopes, vec3(0.2, 0.45, 0.35)) + dot(bumped, toward);
  ofTufts /= max(0.6 * uMaterial.napHeightMm, 1.0);  // light gets far into a long nap
  float tufts = 1.0 - clamp(kTuftShadow * ofTufts / (max(rise, 0.0) + 0.3 + light.radius), -0.75, 0.55);

  float cover = loftOnTheWay(site.uv, uvPerMm / max(rise, 0.4), site.mapMm.x, light.radius, footprint);
  float slant = kLoftShadow / (0.3 + 0.7 * clamp01(NoL));
  float loft = max(1.0 - slant * (cover - meanLoftCover()), 0.2);
  return mix(vec2(1.0), vec2(tufts * loft, pastEdge * clamp01(1.0 - 1.3 * slant * cover)), WITH_SHADOWS);
#else
  return vec2(1.0);
#endif
}
