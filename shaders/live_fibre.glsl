// What the live finish makes of a point of the loft or of a stray. No fibre can be added, so where
// more of them would stand, those that there are grow wider.
#include "look.glsl"

struct LiveFibre {
  vec3 color;
  float riseMm;  // along the normal
  float widening;
};

// A kind of fibre, as in families.cpp.
struct FibreKind {
  vec2 answer;  // perFluff and perWater
  float followsVigour;
  float missesInk;
};

const float kTallestFibreMm = 12.75;  // that the loft's file can hold

#ifdef LIVE
// Its place in the maps; its height over the felt, where 1 is kTallestFibreMm; and how late it turns to lint:
// near 0 for the bake's own lint, and 1 for never.
layout(location = 6) in vec4 aLive;

// `bakedMm` is the point, and `chance` is a random number from 0 to 1 for the whole fibre.
LiveFibre liveFibre(vec3 bakedMm, vec3 bakedColor, FibreKind kind, float chance) {
  const float kDetailMm = 0.25;  // of the felt that fibres follow
  const float kWideForMany = 0.6;  // by eye: one wide fibre stands out more than two thin ones
  const float kTracePuttyOnFibre = 0.1;
  const vec3 kDarkLint = vec3(0.06, 0.06, 0.025);
  const vec3 kBrownLint = vec3(0.29, 0.17, 0.02);
  float heightMm = aLive.z * kTallestFibreMm;
  float footprint = log2(kDetailMm / uMaterial.mapSizeMm.x);
  Site site = Site(unitOrZero(bakedMm), vec3(0.0), aLive.xy, 1.0, uMaterial.mapSizeMm);
  Look baked = bakedLookAt(site.uv, footprint);
  Place place = placeAt(site.uv, footprint);
  Order order = place.order;
  Finish finish = finishAt(site, place);
  Weather was = weatherOf(bakedFinish(), order, 0.0);
  Weather weather = weatherOf(finish, order, 0.0);

  float vigour = vigourOf(weather, thicknessOf(weather, order)) / vigourOf(was, thicknessOf(was, order));
  float riseMm = heightMm * (pow(min(vigour, kMaxFibreGrowth), kind.followsVigour) - 1.0);
  vec4 ink = printAt(site, footprint) * (1.0 - baked.putty);
#ifdef ORDER_MAP
  vec3 color = baked.putty > kTracePuttyOnFibre ? freshFeltAt(site.uv, finish) : dyed(underOwnColor(finish.feltColor, site.uv, footprint), order.dye);
  float inked = ink.a * weather.inkLeft;
#else
  vec3 color = bakedColor;
  float inked = max(ink.a, baked.ink);
#endif
  float widening = standingShareOf(weather, order, inked, kind.answer) / standingShareOf(was, order, baked.ink, kind.answer);
  ink *= step(kind.missesInk + kInkMissesPerFluff * weather.fluff, chance) * inkOnFibre(weather, heightMm + riseMm);
  color = weathered(color * (1.0 - ink.a) + ink.rgb, finish, weather);
  if (aLive.w < lintRankOf(finish.wear, finish.dirt)) return LiveFibre(mix(kDarkLint, kBrownLint, chance), riseMm, 1.0);
  return LiveFibre(color, riseMm, min(min(widening, mix(1.0, widening, kWideForMany)), kMaxFibreGrowth));
}
#else
LiveFibre liveFibre(vec3 bakedMm, vec3 bakedColor, FibreKind kind, float chance) { return LiveFibre(bakedColor, 0.0, 1.0); }
#endif
