// The material constants that depend on the finish. With LIVE, the finish is a uniform, and each constant is its
// baked value corrected by the ratio or the difference between the live finish and the baked one. A bake with any
// finish can therefore be drawn with any other. Without LIVE, these functions return the baked values.
//
// DRY compiles the water out.
#include "common.glsl"
#include "material_fields.glsl"

#ifdef LIVE
#include "finish.glsl"

// The live finish. The rgb parts of the columns are felt.color, felt.backColor, seam.color and wear.dirtColor, all
// linear. The last row is wear.amount, wear.dirt, wear.dust and wet.amount. The host must define BAKED_WEATHER as a
// vec4 of the same four amounts in the bake.
uniform mat4 uFinish;  // [per object]

// Unpacks uFinish. `onBackPanel` is 1 on the ball's back panel, which contains -Z, and 0 on its front panel. Callers
// that need no colour pass 0.
Finish liveFinish(float onBackPanel) {
  Finish finish = Finish(mix(uFinish[0].rgb, uFinish[1].rgb, onBackPanel), uFinish[2].rgb, uFinish[3].rgb,
                         uFinish[0].a, uFinish[1].a, uFinish[2].a, uFinish[3].a);
#ifdef DRY
  finish.wet = 0.0;
#endif
  return finish;
}

// Returns the finish that was baked, without its colours. An unworn bake's few smudges are ignored, so that
// everything derived from a new, dry bake is a compile-time constant.
Finish bakedFinish() {
  vec4 weather = BAKED_WEATHER;
  return Finish(vec3(0.0), vec3(0.0), vec3(0.0), weather.x, weather.x > 0.0 ? weather.y : 0.0, weather.z, weather.w);
}

// Returns typical masks, for use where a texel's own masks are missing or are averaged away by motion blur.
// In order, the values are the texel's response to dye, wear, dirt and water.
FinishMasks typicalMasks() { return FinishMasks(0.0, 0.9, 0.6, 0.0); }

// Returns the fraction of the surface that is under a film of water.
float currentWetness() { return uMaterial.wetness + (liveFinish(0.0).wet - bakedFinish().wet); }
// Returns the strength of single scattering by the fibres.
float currentScatter() {
  return uMaterial.fibreScatter + (fibreScatterOf(liveFinish(0.0).wet) - fibreScatterOf(bakedFinish().wet));
}
// Returns the strength of the sheen.
float currentSheen() { return uMaterial.sheen / sheenLeftOf(bakedFinish().wet) * sheenLeftOf(liveFinish(0.0).wet); }
// Returns the fraction of the top fibres over a print that carry no ink.
float currentLooseFibres() {
  return uMaterial.looseFibres + (looseFibresOf(liveFinish(0.0).wear) - looseFibresOf(bakedFinish().wear));
}
// Returns the nap's greatest thickness anywhere on the surface.
float tallestNapMm() {
  return uMaterial.napHeightMm / tallestNapOf(bakedFinish().wear) * tallestNapOf(liveFinish(0.0).wear);
}

// Returns the loft's mean coverage (x) and mean height (y), relative to a new, dry loft. Both rise as wear fluffs the
// felt, and then fall as it goes bald. The constants are fitted to bakes from new to worn out, and from dry to
// soaked.
vec2 meanLoftOf(Finish finish) {
  const vec2 kFluffing = vec2(2.25, 1.66);     // The rise per unit of wear.
  const vec2 kWhenWornOut = vec2(1.35, 1.3);   // The values at a wear of 1.
  const vec2 kBalding = vec2(2.4, 1.5);        // The fall per unit of wear.
  const vec2 kLostWhenWet = vec2(0.38, 0.34);  // The fractions lost when soaked.
  vec2 worn = min(1.0 + kFluffing * finish.wear, kWhenWornOut + kBalding * (1.0 - finish.wear));
  return worn * (1.0 - kLostWhenWet * finish.wet);
}

// Returns the loft's mean coverage (x) and mean height (y) under the live finish, relative to the baked one.
vec2 meanLoftChange() { return meanLoftOf(liveFinish(0.0)) / meanLoftOf(bakedFinish()); }
#else
// Without a live finish, the functions above return the baked values.
float currentWetness() { return uMaterial.wetness; }
float currentScatter() { return uMaterial.fibreScatter; }
float currentSheen() { return uMaterial.sheen; }
float currentLooseFibres() { return uMaterial.looseFibres; }
float tallestNapMm() { return uMaterial.napHeightMm; }
vec2 meanLoftChange() { return vec2(1.0); }
#endif
