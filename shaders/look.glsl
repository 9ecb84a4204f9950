// Samples the surface's colour and coverages at one point, either as baked or, with LIVE, under the live finish. With
// SPIN, the result is averaged over everything that passes under the pixel while the shutter is open.
//
// A Site is a surface point with its tangent frame and map coordinates. A `footprint` is the log2 of a filter's width,
// as a fraction of the map's width.
//
// ORDER_MAP means that the bake has the masks from which a live finish recomputes its colours. PRINT_MAP means that it
// has decals.
#include "site.glsl"

// The colours at one point of the surface, and what covers it. Each coverage runs from 0 to 1.
struct Appearance {
  vec3 albedo;     // The linear colour, including ink and putty.
  vec3 feltColor;  // The colour without ink or putty, which loose fibres keep where they lie over either.
  float ink;       // The coverage of ink.
  float putty;     // The coverage of putty.
  float loft;      // The coverage of the loft, seen from straight above.
  float water;     // The saturation with water under a live finish; otherwise 0.
};

// Returns an Appearance whose fields are all 0, from which an average can start.
Appearance zeroAppearance() { return Appearance(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, 0.0); }

// Returns the appearance that the maps store, with no live finish or motion blur.
Appearance bakedAppearanceAt(vec2 uv, float footprint) {
  vec4 color = textureLod(uColorMap, uv, footprint + uMapLevels.x + kLodBias);
  // The alpha channel is signed: negative values are the coverage of ink, and positive values that of putty.
  vec2 inkAndPutty = max(vec2(-1.0, 1.0) * unbias(color.aa), 0.0);
#if defined(ORDER_MAP) && !defined(PRINT_MAP)
  inkAndPutty.x = 0.0;
#endif
  return Appearance(color.rgb, feltColorAt(uv), inkAndPutty.x, inkAndPutty.y, loftCoverAt(uv, footprint), 0.0);
}

// The response of the whole loft to the finish, fitted to bakes. x is the fraction of fibres gained at full fluff,
// and y is the fraction lost when soaked.
const vec2 kLoftResponse = vec2(1.9, 0.35);

#ifdef LIVE
#include "live_maps.glsl"

// Returns the fraction of the loft's fibres that has no ink on it, where the ink's coverage is `ink`. The loftCover
// map counts only those fibres.
float uninkedFractionOf(Weather weather, float ink) {
  // The fraction of the inked fibres' length that is clean at full fluff. Tuned by eye.
  const float kUninkedPerFluff = 0.8;
  return 1.0 - ink * (1.0 - kUninkedPerFluff * weather.fluff);
}

// Returns the loft's coverage under the live finish. It first undoes the effect of the baked print on the map.
// `weather` and `ink` are the weathering and the ink's coverage under the live finish.
float liveLoft(Appearance baked, FinishMasks masks, Weather bakedWeather, Weather weather, float ink) {
  // This is the number of loose fibres that stood in the bake, relative to new, dry felt.
  float bakedFraction = standingFractionOf(bakedWeather, masks, 0.0, kLoftResponse);
  // The zeros leave out the response to fluff and water, so only the print's flattening of the fibres counts.
  float kept = uninkedFractionOf(bakedWeather, baked.ink) * abundanceOf(bakedWeather, baked.ink, 0.0, 0.0);
  // This is the coverage that the bake would have had without its print.
  float unprinted = baked.loft + (1.0 - kept) * bakedLoftCover();
  float change =
      standingFractionOf(weather, masks, ink, kLoftResponse) * uninkedFractionOf(weather, ink) / bakedFraction;
  // Crossing fibres hide each other, so the coverage grows more slowly than their number.
  return min(unprinted * change / (1.0 + 0.5 * unprinted * (change - 1.0)), 1.0);
}

// Returns the appearance without motion blur.
Appearance stillAppearanceAt(Site site, float footprint) {
  Appearance baked = bakedAppearanceAt(site.uv, footprint);
  // texel.masks says how strongly this point responds to dye, wear, dirt and water. A Weather is the result of one
  // finish on it.
  FinishTexel texel = finishTexelAt(site.uv, footprint);
  Finish finish = finishAt(site, texel);
  Weather bakedWeather = weatherOf(bakedFinish(), texel.masks, baked.putty);
  Weather weather = weatherOf(finish, texel.masks, baked.putty);
  // `ink` is the print's premultiplied colour, and `inked` is the total coverage of ink. `fresh` is the colour before
  // wear, dirt and water.
  vec4 ink = printAt(site, footprint) * weather.inkLeft;
#ifdef ORDER_MAP
  vec3 fresh =
      dyed(applyOwnColor(mix(finish.feltColor, finish.seamColor, baked.putty), site.uv, footprint), texel.masks.dye);
  float inked = ink.a;
#else
  vec3 fresh = baked.albedo;
  float inked = max(ink.a, baked.ink);
#endif
  return Appearance(weathered(fresh * (1.0 - ink.a) + ink.rgb, finish, weather),
                    weathered(freshFeltAt(site.uv, finish), finish, weather), inked, baked.putty,
                    liveLoft(baked, texel.masks, bakedWeather, weather, inked), weather.water);
}

// Returns the roughness under the live finish, given the `baked` roughness. A wet bake does not record its dry
// roughness, so typical values replace it.
float currentRoughness(Appearance appearance, float baked) {
  const float kDryFeltRoughness = 0.9;    // The typical roughness of dry felt.
  const float kDryPuttyRoughness = 0.58;  // The typical roughness of dry putty.
  // The Weather has water only: no fluff, baldness, dirt, dust or ink.
  return roughnessOf(Weather(0.0, 0.0, 0.0, 0.0, appearance.water, 0.0),
                     bakedFinish().wet > 0.0 ? mix(kDryFeltRoughness, kDryPuttyRoughness, appearance.putty) : baked);
}
#else
// Without a live finish, the factors on the nap's thickness (x) and density (y) are 1.
vec2 napChangeAt(Site site, float footprint) { return vec2(1.0); }
Appearance stillAppearanceAt(Site site, float footprint) { return bakedAppearanceAt(site.uv, footprint); }
float currentRoughness(Appearance appearance, float baked) { return baked; }
#endif

#ifdef SPIN
// Returns the motion-blurred appearance. The samples lie on the circle that the point traces around the spin axis.
// Each is filtered about as widely as the gap to the next one, so that no sample shows as a ghost image.
Appearance appearanceAt(Site site, float footprint) {
  // The count is odd, so that one sample lies at the middle of the exposure.
  const float kMaxSamples = 49.0;
  // The filter width, relative to the gap between samples.
  const float kBlurPerGap = 0.7;
  // Restores the seam's shadow, which the blurred relief loses. Measured on averaged still frames.
  const float kGrooveShade = 0.12;
  // uSpin holds the spin's axis (xyz) and the angle that the ball rotates during the exposure (w).
  float blurFootprint = mapFootprint(max(uMaterial.radiusMm * length(spinBlurMmAt(site.N)), 1e-6), site.zoom);
  // `blurFootprint` is the length of the motion blur, and `footprint` is the pixel's width, both as logarithms. There
  // is about one sample for each pixel of blur.
  float count = min(2.0 * floor(0.5 * exp2(blurFootprint - footprint) + 0.5) + 1.0, kMaxSamples);
  footprint = max(footprint, blurFootprint + log2(kBlurPerGap / count));
  Appearance mean = zeroAppearance();
  float totalWeight = 0.0;
  float sampleIndex = 0.0;
  do {
    float angleRad = min(uSpin.w, 2.0 * kPi) * ((sampleIndex + 0.5) / count - 0.5);
    Appearance appearance =
        stillAppearanceAt(ballSite(rotateAbout(uSpin.xyz, vec2(cos(angleRad), sin(angleRad)), site.N)), footprint);
    appearance.albedo *= 1.0 - kGrooveShade * spinAveraging(site.N) * min(2.0 * appearance.putty, 1.0);
    // After more than one revolution, some points pass under the pixel more often than others.
    vec2 passes = floor((0.5 * uSpin.w + vec2(angleRad, -angleRad)) / (2.0 * kPi));
    float weight = max(passes.x + passes.y + 1.0, 1.0);
    totalWeight += weight;
    weight /= totalWeight;
    mean = Appearance(mix(mean.albedo, appearance.albedo, weight), mix(mean.feltColor, appearance.feltColor, weight),
                      mix(mean.ink, appearance.ink, weight), mix(mean.putty, appearance.putty, weight),
                      mix(mean.loft, appearance.loft, weight), mix(mean.water, appearance.water, weight));
    sampleIndex += 1.0;
  } while (sampleIndex < count);
  return mean;
}
#else
// Returns the appearance at `site`, which has no motion blur without SPIN.
Appearance appearanceAt(Site site, float footprint) {
#ifdef LIVE
  // This branch is never taken. It stops Mali's compiler from interleaving the finish with the shading, which would
  // spill registers.
  if (footprint > kMaxRadiance) return zeroAppearance();
#endif
  return stillAppearanceAt(site, footprint);
}
#endif
