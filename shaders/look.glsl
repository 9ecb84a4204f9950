// What the finish makes of the surface at one place: as baked or, with LIVE, as it is now. With SPIN,
// it is the mean of all that passes under the pixel while the shutter is open.
#include "site.glsl"

struct Look {
  vec3 albedo;
  vec3 feltColor;  // with no ink or putty
  float ink;
  float putty;
  float roughness;
  float loft;  // its coverage, seen from straight above
};

// `roughness` is the baked one.
Look bakedLookAt(vec2 uv, float footprint, float roughness) {
  vec4 color = textureLod(uColorMap, uv, footprint + uMapLevels.x + kLodBias);
  vec2 inkAndPutty = max(vec2(-1.0, 1.0) * unbias(color.aa), 0.0);
  return Look(color.rgb, feltColorAt(uv), inkAndPutty.x, inkAndPutty.y, roughness, loftCoverAt(uv, footprint));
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

Look stillLookAt(Site site, float footprint, float roughness) {
  const vec2 kUsualRoughness = vec2(0.9, 0.58);  // of dry felt and putty, where baked water hides their own
  Look baked = bakedLookAt(site.uv, footprint, roughness);
  Place place = placeAt(site.uv, footprint);
  Finish finish = finishAt(site, place);
  Weather was = weatherOf(clean(bakedFinish()), place.order, baked.putty);
  Weather weather = weatherOf(finish, place.order, baked.putty);
  Fresh fresh = freshAt(site.uv, footprint, finish, place.order, baked.albedo, baked.putty);
  vec4 ink = printAt(site, footprint) * weather.inkLeft;
#if !defined(PRINT_MAP) && defined(ORDER_MAP)
  baked.ink = 0.0;
#endif
#ifdef ORDER_MAP
  float inked = ink.a;
#else
  float inked = max(ink.a, baked.ink);
#endif
  float dry = was.water > 0.0 ? mix(kUsualRoughness.x, kUsualRoughness.y, baked.putty) : roughness;
  return Look(weathered(fresh.surface * (1.0 - ink.a) + ink.rgb, finish, weather), weathered(fresh.felt, finish, weather), inked,
              baked.putty, roughnessOf(weather, dry), liveLoft(baked, place.order, was, weather, inked));
}
#else
vec2 napChangeAt(Site site, float footprint) { return vec2(1.0); }

Look stillLookAt(Site site, float footprint, float roughness) { return bakedLookAt(site.uv, footprint, roughness); }
#endif

#ifdef SPIN
// Samples lie along the circle about the axis, each filtered as wide as the gap to the next, so none shows as a ghost.
Look lookAt(Site site, float footprint, float roughness) {
  const float kMostSamples = 49.0;  // odd, so that one lies on the pose itself
  const float kBlurPerGap = 0.7;
  // A smeared relief has no groove. This much of the putty is hidden by it, and what shows instead is
  // felt of this brightness. Both are measured on the mean of still frames.
  const vec2 kInGroove = vec2(0.2, 0.6);
  float spanRad = min(uSpin.w, 2.0 * kPi);
  float smear = mapFootprint(max(uMaterial.radiusMm * length(smearMmAt(site.N)), 1e-6), site.zoom);
  float count = min(2.0 * floor(0.5 * exp2(smear - footprint) + 0.5) + 1.0, kMostSamples);
  footprint = max(footprint, smear + log2(kBlurPerGap / count));
  Look sum = Look(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, 0.0);
  float total = 0.0;
  float turnRad = 0.0;
  vec3 N = site.N;
  for (float taken = 1.0;; taken += 1.0) {
    Look look = stillLookAt(site, footprint, roughness);
    look.albedo = mix(look.albedo, kInGroove.y * look.feltColor, kInGroove.x * evenShare(N) * min(2.0 * look.putty, 1.0));
    // Past one turn, some places come by more often than others.
    vec2 passes = floor((0.5 * uSpin.w + vec2(turnRad, -turnRad)) / (2.0 * kPi));
    float weight = max(passes.x + passes.y + 1.0, 1.0);
    sum = Look(sum.albedo + weight * look.albedo, sum.feltColor + weight * look.feltColor, sum.ink + weight * look.ink,
               sum.putty + weight * look.putty, sum.roughness + weight * look.roughness, sum.loft + weight * look.loft);
    total += weight;
    if (taken >= count) break;
    turnRad = spanRad * (fract(taken / count + 0.5) - 0.5);
    site = ballSite(turnAbout(uSpin.xyz, vec2(cos(turnRad), sin(turnRad)), N));
  }
  return Look(sum.albedo / total, sum.feltColor / total, sum.ink / total, sum.putty / total, sum.roughness / total, sum.loft / total);
}
#else
Look lookAt(Site site, float footprint, float roughness) { return stillLookAt(site, footprint, roughness); }
#endif
