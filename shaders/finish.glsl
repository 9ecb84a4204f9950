// The finish: how colour, wear, dirt, dust and water change one point of the surface.
//
// These are pure functions, which sample no noise and read no neighbouring texels. The baker compiles this same
// file as C++, so it uses only the syntax that both languages share. Every constant is tuned by eye.

// The finish's settings, from the config. Colours are linear.
struct Finish {
  vec3 feltColor;  // felt.color, or felt.backColor on a ball's back panel
  vec3 seamColor;  // seam.color
  vec3 dirtColor;  // wear.dirtColor
  float wear;      // wear.amount: from 0 (new) to 1 (bald)
  float dirt;      // wear.dirt: how much dirt the wear brings, from 0 to 4
  float dust;      // wear.dust: from 0 to 1
  float wet;       // wet.amount: from 0 (dry) to 1 (soaked)
};

// How strongly a texel responds to dye, wear, dirt and water. The bake stores these masks in its `finishOrder`
// map. A texel with a higher value changes sooner, and changes more.
struct FinishMasks {
  float dye;     // The extra dye that the texel takes up; 0 on average.
  float rubbed;  // The exposure to wear; 1 on average, and less where the seam shelters the felt.
  float soiled;  // The exposure to dirt; about 1, and far more on a smudge or a speck.
  float wetted;  // The tendency to hold water; a noise with a standard deviation of about 1.
};

// The weathering of one texel. Each amount runs from 0 to 1.
struct Weather {
  float fluff;    // How far fibres have been pulled loose, which is the first stage of wear.
  float bald;     // How far fibres have been worn away, which is the last stage of wear.
  float dirt;     // The coverage of dirt.
  float dust;     // The coverage of dust.
  float water;    // The saturation with water.
  float inkLeft;  // The fraction of the printed ink that remains.
};

// Returns the weathering of a texel. `putty` is the fraction of the texel that is putty.
Weather weatherOf(Finish finish, FinishMasks masks, float putty) {
  // These are thresholds on the local wear, which is wear.amount times the texel's exposure to wear.
  const float kFullFluffWear = 0.75f;
  const float kBaldStartWear = 0.68f;
  const float kFullBaldWear = 1.25f;

  const float kPuttyBaseWear = 0.1f;    // Even new putty is as dirty as this much wear would make it.
  const float kSmudgeThreshold = 1.6f;  // Even new felt is smudged where FinishMasks.soiled exceeds this value.
  const float kSmudgeStrength = 0.4f;   // The dirt per unit of that excess.

  const float kBaseDust = 0.95f;       // The dust on average felt, per unit of wear.dust.
  const float kDustOnTips = 1.3f;      // The extra dust on fibre tips, per unit that FinishMasks.dye is below 0.
  const float kDustOnPutty = 1.3f;     // The extra dust in the seam.
  const float kDustPerSoil = 0.12f;    // The extra dust per unit of FinishMasks.soiled.
  const float kDustMaskSlope = 20.0f;  // Only a model's bare parts, where FinishMasks.soiled is 0, stay free of dust.

  const float kWaterMean = 1.1f;          // The mean saturation, per unit of wet.amount.
  const float kSpreadWhenDamp = 0.82f;    // The variation of the saturation when wet.amount is near 0.
  const float kSpreadWhenSoaked = 0.12f;  // The variation of the saturation when wet.amount is 1.

  // Ink rubs off where FinishMasks.rubbed exceeds a threshold, which falls as the ball wears.
  const float kInkThresholdNew = 2.9f;
  const float kInkThresholdWorn = 0.5f;
  const float kInkEdge = 0.27f;     // Half the width of the transition around the threshold.
  const float kMaxInkLost = 0.92f;  // The fraction of the ink that can rub off.

  float localWear = finish.wear * masks.rubbed;
  // A depth is the amount of dirt or dust that has built up. It has no upper limit, and a depth of 1 covers half.
  float dirtDepth = finish.dirt * (masks.soiled * (finish.wear + kPuttyBaseWear * putty) +
                                   kSmudgeStrength * max(masks.soiled - kSmudgeThreshold, 0.0f) * (1.0f - putty));
  float dustDepth =
      finish.dust *
      max(kBaseDust + mix(-kDustOnTips * masks.dye, kDustOnPutty, putty) + kDustPerSoil * masks.soiled, 0.0f);
  float inkThreshold = mix(kInkThresholdNew, kInkThresholdWorn, sqrt(finish.wear));
  Weather weather;
  weather.bald = smoothstep(kBaldStartWear, kFullBaldWear, localWear);
  weather.fluff = smoothstep(0.0f, kFullFluffWear, localWear) * (1.0f - weather.bald);
  // Particles overlap, so the coverage of dirt and dust saturates as they build up.
  weather.dirt = dirtDepth / (1.0f + dirtDepth);
  weather.dust = dustDepth / (1.0f + dustDepth) * min(kDustMaskSlope * masks.soiled, 1.0f);
  weather.water =
      clamp01(finish.wet * (kWaterMean + mix(kSpreadWhenDamp, kSpreadWhenSoaked, finish.wet) * masks.wetted));
  weather.inkLeft =
      (1.0f - kMaxInkLost * smoothstep(-kInkEdge, kInkEdge, masks.rubbed - inkThreshold)) * (1.0f - putty);
  return weather;
}

// Fully fluffed nap is thicker than new nap by this fraction.
const float kFluffGrowth = 0.75f;

// Returns the nap's thickness relative to new, dry nap. Water gathers between the tufts and flattens the nap
// most there, so wet tufts stand up in points.
float thicknessOf(Weather weather, FinishMasks masks) {
  // Each constant is a fraction of the thickness.
  const float kLostWhenBald = 0.6f;
  const float kLostWhenDirty = 0.2f;
  const float kLostWhenWet = 0.45f;
  const float kLostPerWetted = 0.1f;  // The further loss when wet, per unit of FinishMasks.wetted.
  return (1.0f + kFluffGrowth * weather.fluff) * (1.0f - kLostWhenBald * weather.bald) *
         (1.0f - kLostWhenDirty * weather.dirt) *
         (1.0f - weather.water * (kLostWhenWet + kLostPerWetted * masks.wetted));
}

// Returns the nap's fibre density relative to new nap.
float densityOf(Weather weather) {
  const float kLostWhenBald = 0.85f;  // The fraction of the fibres that bald felt has lost.
  return 1.0f - kLostWhenBald * weather.bald;
}

// Returns the roughness of a weathered surface whose clean, dry roughness is `whenNew`.
float roughnessOf(Weather weather, float whenNew) {
  const float kDulledByDirt = 0.5f;     // How far full dirt or dust moves the roughness toward 1.
  const float kWaterRoughness = 0.2f;   // The roughness of a film of water.
  const float kFilmStartWater = 0.15f;  // The saturation at which the film starts to form.
  const float kFullFilmWater = 0.9f;    // The saturation at which the film is complete.
  return mix(mix(whenNew, 1.0f, kDulledByDirt * (weather.dirt + weather.dust)), kWaterRoughness,
             smoothstep(kFilmStartWater, kFullFilmWater, weather.water));
}

// Returns `color` with `dye` extra dye in it. The result is close to color^(1 + dye), so white stays white.
// Optic yellow also turns golden, because the blue light that drives its green fluorescence is absorbed near
// the top of the felt.
vec3 dyed(vec3 color, float dye) {
  const vec3 kYellowDyeWeights = vec3(0.6f, 1.35f, 1.1f);  // The effect of the dye on each channel of a yellow.
  const float kMinDye = 0.05f;                             // The minimum total dye, relative to the average.
  // Yellowness is min(red, green) - blue. A colour counts as yellow increasingly over this range.
  const float kMinYellowness = 0.2f;
  const float kFullYellowness = 0.45f;
  vec3 weights =
      mix(vec3(1.0f), kYellowDyeWeights, smoothstep(kMinYellowness, kFullYellowness, min(color.r, color.g) - color.b));
  return color / (color + (1.0f - color) * max(1.0f + weights * dye, kMinDye));
}

// The combined effect of fading, dirt and dust, which turn a colour into color * scale + offset.
struct Stain {
  vec3 scale;   // The fraction of each channel of the clean colour that still shows.
  vec3 offset;  // The colour that the grey of fading, the dirt and the dust add.
};

// Returns a texel's stain. Wear fades a colour toward grey, dirt tints it, and dust covers it.
Stain stainOf(Finish finish, Weather weather) {
  const vec3 kGreyWeights = vec3(0.2f, 0.55f, 0.1f);  // The weights that give the grey that felt fades to.
  // These two are the fractions of the way to that grey at full fluff and when fully bald.
  const float kFadeWhenFluffed = 0.07f;
  const float kFadeWhenBald = 0.27f;
  const float kDirtTranslucency = 0.85f;  // The fraction of the dirt that tints the colour; the rest is opaque.
  float faded = kFadeWhenFluffed * weather.fluff + kFadeWhenBald * weather.bald;
  float dirt = weather.dirt * (1.0f - weather.dust);
  vec3 transmittance = finish.dirtColor * (kDirtTranslucency * dirt) + (1.0f - weather.dust - dirt);
  Stain stain;
  stain.scale = transmittance * (1.0f - faded);
  stain.offset = transmittance * (faded * dot(finish.feltColor, kGreyWeights)) +
                 finish.dirtColor * (weather.dust + (1.0f - kDirtTranslucency) * dirt);
  return stain;
}

// Returns `color` after fading, dirt, dust and water. A film of water reflects light back into the felt, where
// the dye absorbs more of it, so wet felt is darker and more saturated.
vec3 weathered(vec3 color, Finish finish, Weather weather) {
  const float kFilmTransmittance = 0.45f;  // The fraction of the light that leaves the film at each bounce.
  const float kFilmReflectance = 0.47f;    // The fraction that is reflected back into the felt.
  Stain stain = stainOf(finish, weather);
  vec3 dry = color * stain.scale + stain.offset;
  return dry * (1.0f - weather.water + weather.water * kFilmTransmittance / (1.0f - dry * kFilmReflectance));
}

// Returns the maximum nap thickness at this amount of wear, relative to the maximum on a new ball.
float tallestNapOf(float wear) {
  const float kFirstFullFluffWear = 0.4f;  // The wear at which the most exposed texels are fully fluffed.
  return 1.0f + kFluffGrowth * smoothstep(0.0f, kFirstFullFluffWear, wear);
}

// Returns the vigour, which is the factor on the height of loose fibres. `thickness` is the nap's thickness
// relative to new nap.
float vigourOf(Weather weather, float thickness) {
  const float kMaxThickness = 1.2f;  // A thicker nap raises the fibres no further.
  // These two are the fractions of the height that full fluff adds and that full dirt removes.
  const float kGainWhenFluffed = 0.6f;
  const float kLostWhenDirty = 0.55f;
  return min(thickness, kMaxThickness) * (1.0f + kGainWhenFluffed * weather.fluff) *
         (1.0f - kLostWhenDirty * weather.dirt);
}

// Returns the fraction of its loose fibres that a nap still holds. `thickness` and `density` are 1 on new felt.
float feltedFractionOf(float thickness, float density) {
  const float kMinFullThickness = 0.625f;  // A thinner nap loses loose fibres in proportion.
  return min(density, 1.0f) * clamp01(thickness / kMinFullThickness);
}

// Returns the number of standing loose fibres, relative to new, dry felt. Printing presses the fibres flat
// under `ink`, until wear lifts them again. `perFluff` is the fraction gained at full fluff, and `perWater` is
// the fraction lost when soaked.
float abundanceOf(Weather weather, float ink, float perFluff, float perWater) {
  const float kPressedByPrint = 0.7f;  // The fraction of the fibres that printing flattens.
  const float kLiftedByFluff = 0.6f;   // The fraction that stands up again at full fluff.
  return (1.0f - ink * (kPressedByPrint - kLiftedByFluff * weather.fluff)) * (1.0f + perFluff * weather.fluff) *
         (1.0f - perWater * weather.water);
}

// The fraction of the loose fibres that has lost all of its ink at full fluff.
const float kInkMissesPerFluff = 0.6f;

// Returns the fraction of the ink that remains on a loose fibre at `heightMm`. The tips lose their ink first.
float inkOnFibre(Weather weather, float heightMm) {
  const float kMaxInkedHeightMm = 0.7f;  // At full fluff, no ink remains above this height.
  return weather.inkLeft * (1.0f - weather.fluff * smoothstep(0.0f, kMaxInkedHeightMm, heightMm));
}

// Returns a threshold from 0 to 1 that grows as a ball collects lint. A finish that is applied while drawing cannot
// add fibres, so each fibre has a fixed rank from 0 to 1, and those that rank below the threshold are drawn as lint.
float lintRankOf(float wear, float dirt) {
  // These are the thresholds on a new ball, and on one that is fully worn and dirty.
  const float kWhenNew = 0.03f;
  const float kWhenFilthy = 0.99f;
  return mix(kWhenNew, kWhenFilthy, wear * min(dirt, 1.0f));
}

// Returns Material.fibreScatter, the strength of single scattering, for this wetness.
float fibreScatterOf(float wet) {
  const float kWhenDry = 0.62f;     // The strength on dry felt.
  const float kLostWhenWet = 0.2f;  // The amount that is subtracted when soaked.
  return kWhenDry - kLostWhenWet * wet;
}

// Returns the factor on Material.sheen for this wetness.
float sheenLeftOf(float wet) {
  const float kLostWhenWet = 0.7f;  // The fraction of the sheen that soaked felt loses.
  return 1.0f - kLostWhenWet * wet;
}

// Returns Material.looseFibres, which scales how many unprinted fibres lie over the ink, for this wear.
float looseFibresOf(float wear) {
  const float kWhenNew = 0.09f;  // The value on new felt. It rises to 1 at full wear.
  return mix(kWhenNew, 1.0f, wear);
}
