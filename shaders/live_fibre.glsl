// Applies the live finish to one point of a loose fibre (the loft or a stray). Fibres cannot be added at run time, so
// where the finish would raise more of them, the existing ones are drawn wider.
//
// LIVE enables the live finish. ORDER_MAP means that the bake has the masks from which a live finish recomputes its
// colours.
#include "look.glsl"

// What the live finish makes of one point of a fibre.
struct LiveFibre {
  vec3 color;      // The linear albedo.
  float riseMm;    // The displacement along the felt's normal.
  float widening;  // The factor on the fibre's width.
};

// How a family of fibres responds to the finish. The values come from the table in bake/core/fibres/families.cpp.
struct FibreKind {
  vec2 response;        // x: the fraction of fibres gained at full fluff. y: the fraction lost when soaked.
  float followsVigour;  // An exponent on the vigour, which is the finish's factor on a fibre's height.
  float missesInk;      // The fraction of the fibres that printing leaves without ink.
};

const float kTallestFibreMm = 12.75;  // The maximum height that the loft file can store.

#ifdef LIVE
// xy: the point's texture coordinates in the maps.
// z:  its height above the felt, as a fraction of kTallestFibreMm.
// w:  its lint rank. A fibre with a lower rank turns into lint sooner: the bake's own lint is near 0, and a
//     fibre at 1 never does. lintRankOf() returns the rank below which fibres are lint.
layout(location = 6) in vec4 aLive;

// Returns the colour, displacement and width of a point under the live finish. `bakedMm` is its baked position,
// `bakedColor` is its baked linear albedo, and `random` is a random number from 0 to 1 that is the same along the whole
// fibre.
LiveFibre liveFibre(vec3 bakedMm, vec3 bakedColor, FibreKind kind, float random) {
  // The filter width for the maps.
  const float kDetailMm = 0.25;
  // Damps the widening, as one wide fibre stands out more than two thin ones. Tuned by eye.
  const float kWideningWeight = 0.6;
  // Over more putty than this, a fibre takes the plain felt's colour.
  const float kPuttyThreshold = 0.1;

  // A thread of lint takes a random linear colour between these two.
  const vec3 kDarkLint = vec3(0.06, 0.06, 0.025);
  const vec3 kBrownLint = vec3(0.29, 0.17, 0.02);
  float heightMm = aLive.z * kTallestFibreMm;
  float footprint = log2(kDetailMm / uMaterial.mapSizeMm.x);
  // The site needs no tangent, and its zoom is 1.
  Site site = Site(unitOrZero(bakedMm), vec3(0.0), aLive.xy, 1.0, uMaterial.mapSizeMm);
  Appearance baked = bakedAppearanceAt(site.uv, footprint);
  FinishTexel texel = finishTexelAt(site.uv, footprint);
  FinishMasks masks = texel.masks;
  Finish finish = finishAt(site, texel);
  // A Weather holds this texel's fluff, baldness, dirt, dust and water. The last argument says that it has no putty.
  Weather bakedWeather = weatherOf(bakedFinish(), masks, 0.0);
  Weather weather = weatherOf(finish, masks, 0.0);

  // This is the factor on the fibre's height, relative to the bake. kMaxFibreGrowth caps both it and the widening.
  float vigour =
      vigourOf(weather, thicknessOf(weather, masks)) / vigourOf(bakedWeather, thicknessOf(bakedWeather, masks));
  float riseMm = heightMm * (pow(min(vigour, kMaxFibreGrowth), kind.followsVigour) - 1.0);
  // `ink` is the print's premultiplied colour. `inked`, below, is the coverage of the ink that presses fibres flat.
  vec4 ink = printAt(site, footprint) * (1.0 - baked.putty);
#ifdef ORDER_MAP
  vec3 color = baked.putty > kPuttyThreshold ? freshFeltAt(site.uv, finish)
                                             : dyed(applyOwnColor(finish.feltColor, site.uv, footprint), masks.dye);
  float inked = ink.a * weather.inkLeft;
#else
  vec3 color = bakedColor;
  float inked = max(ink.a, baked.ink);
#endif
  float widening = standingFractionOf(weather, masks, inked, kind.response) /
                   standingFractionOf(bakedWeather, masks, baked.ink, kind.response);
  // A random fraction of the fibres carries no ink, and wear raises that fraction by up to kInkMissesPerFluff.
  ink *= step(kind.missesInk + kInkMissesPerFluff * weather.fluff, random) * inkOnFibre(weather, heightMm + riseMm);
  color = weathered(color * (1.0 - ink.a) + ink.rgb, finish, weather);
  if (aLive.w < lintRankOf(finish.wear, finish.dirt)) return LiveFibre(mix(kDarkLint, kBrownLint, random), riseMm, 1.0);
  return LiveFibre(color, riseMm, min(min(widening, mix(1.0, widening, kWideningWeight)), kMaxFibreGrowth));
}
#else
// Without a live finish, the fibre stays as it was baked.
LiveFibre liveFibre(vec3 bakedMm, vec3 bakedColor, FibreKind kind, float random) {
  return LiveFibre(bakedColor, 0.0, 1.0);
}
#endif
