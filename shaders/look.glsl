// What the finish makes of the surface at one place: as baked or, with LIVE, as it is now. With SPIN,
// it is the mean of all that passes under the pixel while the shutter is open.
#include "site.glsl"

struct Look {
  vec3 albedo;
  vec3 feltColor;  // with no ink or putty: what loose fibres keep where they lie over those
  float ink;
  float putty;
  float loft;   // its coverage, seen from straight above
  float water;  // of a live finish
};

Look noLook() { return Look(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, 0.0); }

Look bakedLookAt(vec2 uv, float footprint) {
  vec4 color = textureLod(uColorMap, uv, footprint + uMapLevels.x + kLodBias);
  vec2 inkAndPutty = max(vec2(-1.0, 1.0) * unbias(color.aa), 0.0);
#if defined(ORDER_MAP) && !defined(PRINT_MAP)
  inkAndPutty.x = 0.0;
#endif
  return Look(color.rgb, feltColorAt(uv), inkAndPutty.x, inkAndPutty.y, loftCoverAt(uv, footprint), 0.0);
}

// Family::perFluff and perWater of the whole loft, fitted to bakes.
const vec2 kLoftAnswer = vec2(1.9, 0.35);

#ifdef LIVE
#include "live_maps.glsl"

// loftCover leaves out the fibres that are inked. This is the share that it keeps under `ink`.
float bareShareOf(Weather weather, float ink) {
  const float kBarePerFluff = 0.8;  // by eye: those that the ink has left, and the tips of the rest
  return 1.0 - ink * (1.0 - kBarePerFluff * weather.fluff);
}

float liveLoft(Look baked, Order order, Weather was, Weather weather, float ink) {
  float bakedShare = standingShareOf(was, order, 0.0, kLoftAnswer);
  float kept = bareShareOf(was, baked.ink) * abundanceOf(was, baked.ink, 0.0, 0.0);
  float unprinted = baked.loft + (1.0 - kept) * bakedLoftCover();
  float change = standingShareOf(weather, order, ink, kLoftAnswer) * bareShareOf(weather, ink) / bakedShare;
  // Fibres that cross hide each other.
  return min(unprinted * change / (1.0 + 0.5 * unprinted * (change - 1.0)), 1.0);
}

Look stillLookAt(Site site, float footprint) {
  Look baked = bakedLookAt(site.uv, footprint);
  Place place = placeAt(site.uv, footprint);
  Finish finish = finishAt(site, place);
  Weather was = weatherOf(bakedFinish(), place.order, baked.putty);
  Weather weather = weatherOf(finish, place.order, baked.putty);
  vec4 ink = printAt(site, footprint) * weather.inkLeft;
#ifdef ORDER_MAP
  vec3 fresh = dyed(underOwnColor(mix(finish.feltColor, finish.seamColor, baked.putty), site.uv, footprint), place.order.dye);
  float inked = ink.a;
#else
  vec3 fresh = baked.albedo;
  float inked = max(ink.a, baked.ink);
#endif
  return Look(weathered(fresh * (1.0 - ink.a) + ink.rgb, finish, weather), weathered(freshFeltAt(site.uv, finish), finish, weather),
              inked, baked.putty, liveLoft(baked, place.order, was, weather, inked), weather.water);
}

float shownRoughness(Look look, float baked) {
  const vec2 kUsualRoughness = vec2(0.9, 0.58);  // of dry felt and putty, where baked water hides their own
  return roughnessOf(Weather(0.0, 0.0, 0.0, 0.0, look.water, 0.0), bakedFinish().wet > 0.0 ? mix(kUsualRoughness.x, kUsualRoughness.y, look.putty) : baked);
}
#else
vec2 napChangeAt(Site site, float footprint) { return vec2(1.0); }
Look stillLookAt(Site site, float footprint) { return bakedLookAt(site.uv, footprint); }
float shownRoughness(Look look, float baked) { return baked; }
#endif

#ifdef SPIN
// Samples lie along the circle about the axis, each filtered about as wide as the gap to the next, so none shows as a ghost.
Look lookAt(Site site, float footprint) {
  const float kMaxSamples = 49.0;  // odd, so that one lies on the pose itself
  const float kBlurPerGap = 0.7;
  const float kGrooveShade = 0.12;  // which a smeared relief lacks; measured on the mean of still frames
  float smear = mapFootprint(max(uMaterial.radiusMm * length(smearMmAt(site.N)), 1e-6), site.zoom);
  float count = min(2.0 * floor(0.5 * exp2(smear - footprint) + 0.5) + 1.0, kMaxSamples);
  footprint = max(footprint, smear + log2(kBlurPerGap / count));
  Look mean = noLook();
  float total = 0.0;
  float taken = 0.0;
  do {
    float turnRad = min(uSpin.w, 2.0 * kPi) * ((taken + 0.5) / count - 0.5);
    Look look = stillLookAt(ballSite(turnAbout(uSpin.xyz, vec2(cos(turnRad), sin(turnRad)), site.N)), footprint);
    look.albedo *= 1.0 - kGrooveShade * evenShare(site.N) * min(2.0 * look.putty, 1.0);
    // Past one turn, some places come by more often than others.
    vec2 passes = floor((0.5 * uSpin.w + vec2(turnRad, -turnRad)) / (2.0 * kPi));
    float weight = max(passes.x + passes.y + 1.0, 1.0);
    total += weight;
    weight /= total;
    mean = Look(mix(mean.albedo, look.albedo, weight), mix(mean.feltColor, look.feltColor, weight), mix(mean.ink, look.ink, weight),
                mix(mean.putty, look.putty, weight), mix(mean.loft, look.loft, weight), mix(mean.water, look.water, weight));
    taken += 1.0;
  } while (taken < count);
  return mean;
}
#else
Look lookAt(Site site, float footprint) {
#ifdef LIVE
  // Never taken. It parts the finish from the shading, which Mali's compiler would interleave, and then spill.
  if (footprint > kMaxRadiance) return noLook();
#endif
  return stillLookAt(site, footprint);
}
#endif
