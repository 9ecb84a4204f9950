// The live finish at one place: finish.glsl, run on the maps as the baker runs it on its fields.
//
// Define ORDER_MAP for a bake that has `finishOrder`, and with it PRINT_MAP if it has decals and OWN_MAP
// if it has colours of its own. Without ORDER_MAP, the baked colours can only take dust and water.
#include "site.glsl"

uniform vec3 uLiveLevels;  // log2 of the widths of uOrderMap, uPrintMap and uOwnMap
#ifdef ORDER_MAP
uniform highp sampler2D uOrderMap;    // finishOrder, with the panel as the sign of `rubbed`
#endif
#ifdef PRINT_MAP
uniform highp sampler2D uPrintMap;    // [sRGB]
#endif
#ifdef OWN_MAP
uniform highp sampler2D uOwnMap;      // [sRGB]
uniform highp sampler2D uOwnFillMap;  // [sRGB] the same, small, and carried on over the putty
#endif

// A host that prints on the felt and scuffs it as it runs defines OVERLAYS, and these.
#ifdef OVERLAYS
vec4 hostPrint(Site site, float footprint);  // linear ink, premultiplied by its coverage
float hostScuff(Site site);                  // from 0 to 1
#endif

// What the bake says of a place, whatever its finish.
struct Place {
  Order order;
  float back;  // 1 on the panel that holds -Z
};

Place placeAt(vec2 uv, float footprint) {
#ifdef ORDER_MAP
  // As Packer::order() in shader_maps.cpp stores them.
  const vec2 kDye = vec2(-1.0, 2.0);
  const vec2 kWetted = vec2(-10.0, 5.0);
  const vec2 kRubbed = vec2(0.25, 2.75);  // the sizes that stand for 0 and 2.5
  const float kMaxSoiled = 8.0;
  vec4 texel = textureLod(uOrderMap, uv, footprint + uLiveLevels.x + kLodBias);
  float rubbed = kRubbed.y * (2.0 * texel.g - 1.0);
  return Place(Order(mix(kDye.x, kDye.y, texel.r), max(abs(rubbed) - kRubbed.x, 0.0), kMaxSoiled * square(texel.b), mix(kWetted.x, kWetted.y, texel.a)),
               clamp01(0.5 - rubbed / kRubbed.x));
#else
  return Place(usualOrder(), 0.0);
#endif
}

// The finish there, with its scuffs.
Finish finishAt(Site site, Place place) {
  Finish finish = liveFinish(place.back);
#ifdef OVERLAYS
  // By eye. A court touches the tops of tufts first, which are the places that are rubbed the most.
  const float kScuffWear = 0.55;
  const float kScuffDust = 1.5;
  const vec2 kTouched = vec2(0.3, 1.5);  // of Order.rubbed
  float scuff = hostScuff(site);
  finish.wear += kScuffWear * scuff * (1.0 - finish.wear);
  finish.dust += kScuffDust * scuff * mix(smoothstep(kTouched.x, kTouched.y, place.order.rubbed), 1.0, square(scuff));
#endif
  return finish;
}

// All the ink there, before any wear.
vec4 printAt(Site site, float footprint) {
  vec4 ink = vec4(0.0);
#ifdef PRINT_MAP
  ink = textureLod(uPrintMap, site.uv, footprint + uLiveLevels.y + kLodBias);
#endif
#ifdef OVERLAYS
  vec4 added = hostPrint(site, footprint);
  ink = added + ink * (1.0 - added.a);
#endif
  return ink;
}

vec3 underOwnColor(vec3 color, vec2 uv, float footprint) {
#ifdef OWN_MAP
  vec4 own = textureLod(uOwnMap, uv, footprint + uLiveLevels.z + kLodBias);
  return color * (1.0 - own.a) + own.rgb;
#else
  return color;
#endif
}

// New felt, with no ink or putty.
vec3 freshFeltAt(vec2 uv, Finish finish) {
#if defined(OWN_MAP)
  vec4 own = textureLod(uOwnFillMap, uv, 0.0);
  return finish.feltColor * (1.0 - own.a) + own.rgb;
#elif defined(ORDER_MAP)
  return finish.feltColor;
#else
  return feltColorAt(uv);
#endif
}

// How many loose fibres stand, against new, dry felt. `answer` is a Family's perFluff and perWater.
float standingShareOf(Weather weather, Order order, float ink, vec2 answer) {
  return feltedShareOf(thicknessOf(weather, order), densityOf(weather)) * abundanceOf(weather, ink, answer.x, answer.y);
}

// The factors of the baked nap's thickness and density.
vec2 napChangeAt(Site site, float footprint) {
  Order order = placeAt(site.uv, footprint).order;
#ifdef SPIN
  float even = evenShare(site.N);
  Order usual = usualOrder();
  order = Order(0.0, mix(order.rubbed, usual.rubbed, even), mix(order.soiled, usual.soiled, even), mix(order.wetted, usual.wetted, even));
#endif
  Weather live = weatherOf(liveFinish(0.0), order, 0.0);
  Weather baked = weatherOf(bakedFinish(), order, 0.0);
  return vec2(thicknessOf(live, order), densityOf(live)) / vec2(thicknessOf(baked, order), densityOf(baked));
}
