// Evaluates the live finish at one point of the surface, by running finish.glsl on the maps as the baker does.
//
// Define ORDER_MAP for a bake that has the `finishOrder` map. With it, define PRINT_MAP if the bake has decals, and
// OWN_MAP if it has an `ownColor` map (the colours of a model or of felt.colorImage). Without ORDER_MAP, only dust
// and water can be applied to the baked colours.
//
// A Site is a surface point with its tangent frame and map coordinates. A `footprint` is the log2 of a filter's width,
// as a fraction of the map's width.
//
// SPIN enables motion blur.
#include "site.glsl"

uniform vec3 uLiveLevels;  // The log2 of the widths of uOrderMap, uPrintMap and uOwnMap.
#ifdef ORDER_MAP
uniform highp sampler2D uOrderMap;  // The finishOrder map. The sign of its decoded green channel gives the panel.
#endif
#ifdef PRINT_MAP
uniform highp sampler2D uPrintMap;  // [sRGB] The print map: ink, premultiplied by its coverage.
#endif
#ifdef OWN_MAP
uniform highp sampler2D uOwnMap;      // [sRGB] The ownColor map, premultiplied by its coverage.
uniform highp sampler2D uOwnFillMap;  // [sRGB] A small copy of uOwnMap, with felt filled in over the putty.
#endif

// A host that adds prints and scuffs at run time defines OVERLAYS, and supplies these two functions.
#ifdef OVERLAYS
vec4 hostPrint(Site site, float footprint);  // Returns linear ink, premultiplied by its coverage.
float hostScuff(Site site);                  // Returns the strength of the scuff, from 0 to 1.
#endif

// A decoded texel of uOrderMap. It does not depend on the finish.
struct FinishTexel {
  FinishMasks masks;  // How strongly the texel responds to dye, wear, dirt and water.
  float back;         // 1 on the ball's back panel, which contains -Z, and 0 on its front panel.
};

// Samples and decodes uOrderMap. A bake without that map gets typical values.
FinishTexel finishTexelAt(vec2 uv, float footprint) {
#ifdef ORDER_MAP
  // These ranges must match the encoding in bake/files/shading/shader_maps.cpp.
  const vec2 kDyeRange = vec2(-1.0, 2.0);
  const vec2 kWettedRange = vec2(-10.0, 5.0);
  const float kRubbedBias = 0.25;   // The magnitude that encodes a `rubbed` of 0. It keeps the sign readable.
  const float kRubbedScale = 2.75;  // The magnitude that encodes the maximum `rubbed`, 2.5.
  const float kMaxSoiled = 8.0;     // The value of `soiled` that a stored 1 represents.
  // The channels hold the texel's response to dye (r), wear (g, `rubbed`), dirt (b, `soiled`) and water (a, `wetted`).
  vec4 texel = textureLod(uOrderMap, uv, footprint + uLiveLevels.x + kLodBias);
  float rubbed = kRubbedScale * (2.0 * texel.g - 1.0);
  return FinishTexel(FinishMasks(mix(kDyeRange.x, kDyeRange.y, texel.r), max(abs(rubbed) - kRubbedBias, 0.0),
                           kMaxSoiled * square(texel.b), mix(kWettedRange.x, kWettedRange.y, texel.a)),
                     clamp01(0.5 - rubbed / kRubbedBias));
#else
  return FinishTexel(typicalMasks(), 0.0);
#endif
}

// Returns the live finish at `site`, including the wear and dust that the host's scuffs add.
Finish finishAt(Site site, FinishTexel texel) {
  Finish finish = liveFinish(texel.back);
#ifdef OVERLAYS
  // The court touches the tops of the tufts first, and those are the texels with the highest FinishMasks.rubbed. The
  // constants are tuned by eye.

  // The fraction of the remaining wear that a full scuff adds.
  const float kScuffWear = 0.55;
  // The dust that a full scuff adds.
  const float kScuffDust = 1.5;
  // The range of FinishMasks.rubbed over which a light scuff starts to leave dust.
  const vec2 kScuffedRange = vec2(0.3, 1.5);
  float scuff = hostScuff(site);
  finish.wear += kScuffWear * scuff * (1.0 - finish.wear);
  finish.dust +=
      kScuffDust * scuff * mix(smoothstep(kScuffedRange.x, kScuffedRange.y, texel.masks.rubbed), 1.0, square(scuff));
#endif
  return finish;
}

// Returns the baked print with the host's prints over it, premultiplied, before any wear.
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

// Composites the colours of a model or of felt.colorImage over `color`.
vec3 applyOwnColor(vec3 color, vec2 uv, float footprint) {
#ifdef OWN_MAP
  vec4 painted = textureLod(uOwnMap, uv, footprint + uLiveLevels.z + kLodBias);
  return color * (1.0 - painted.a) + painted.rgb;
#else
  return color;
#endif
}

// Returns the colour of new felt at `uv`, with no ink or putty.
vec3 freshFeltAt(vec2 uv, Finish finish) {
#if defined(OWN_MAP)
  vec4 painted = textureLod(uOwnFillMap, uv, 0.0);
  return finish.feltColor * (1.0 - painted.a) + painted.rgb;
#elif defined(ORDER_MAP)
  return finish.feltColor;
#else
  return feltColorAt(uv);
#endif
}

// Returns the number of standing loose fibres, relative to new, dry felt. `response` holds the fraction of the
// fibres that is gained at full fluff (x), and the fraction that is lost when soaked (y).
float standingFractionOf(Weather weather, FinishMasks masks, float ink, vec2 response) {
  return feltedFractionOf(thicknessOf(weather, masks), densityOf(weather)) *
         abundanceOf(weather, ink, response.x, response.y);
}

// Returns the nap's thickness (x) and density (y) under the live finish, relative to the baked nap.
vec2 napChangeAt(Site site, float footprint) {
  FinishMasks masks = finishTexelAt(site.uv, footprint).masks;
#ifdef SPIN
  float averaging = spinAveraging(site.N);
  FinishMasks typical = typicalMasks();
  masks = FinishMasks(0.0, mix(masks.rubbed, typical.rubbed, averaging), mix(masks.soiled, typical.soiled, averaging),
                mix(masks.wetted, typical.wetted, averaging));
#endif
  // The zeros select the front panel's colour, which is not used here, and a texel with no putty.
  Weather live = weatherOf(liveFinish(0.0), masks, 0.0);
  Weather baked = weatherOf(bakedFinish(), masks, 0.0);
  return vec2(thicknessOf(live, masks), densityOf(live)) / vec2(thicknessOf(baked, masks), densityOf(baked));
}
