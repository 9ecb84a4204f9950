// The constants that follow the finish. With LIVE it is a uniform, and each is the baked value times,
// or plus, what finish.glsl makes of the change. So a bake of any finish can take any other.
#include "common.glsl"
#include "material_fields.glsl"

#ifdef LIVE
#include "finish.glsl"

// Its columns are felt.color, felt.backColor, seam.color and wear.dirtColor, all linear. Its last row
// is wear.amount, wear.dirt, wear.dust and wet.amount. Define BAKED_WEATHER as the bake's own last row.
uniform mat4 uFinish;  // [per object]

// `back` is 1 on the panel that holds -Z.
Finish liveFinish(float back) {
  Finish finish = Finish(mix(uFinish[0].rgb, uFinish[1].rgb, back), uFinish[2].rgb, uFinish[3].rgb, uFinish[0].a, uFinish[1].a, uFinish[2].a, uFinish[3].a);
#ifdef DRY
  finish.wet = 0.0;
#endif
  return finish;
}

// A new ball's few smudges are left out, so that all that follows from a new, dry bake is constant.
Finish bakedFinish() {
  vec4 weather = BAKED_WEATHER;
  return Finish(vec3(0.0), vec3(0.0), vec3(0.0), weather.x, weather.x > 0.0 ? weather.y : 0.0, weather.z, weather.w);
}

Order usualOrder() { return Order(0.0, 0.9, 0.6, 0.0); }

float shownWetness() { return uMaterial.wetness + (liveFinish(0.0).wet - bakedFinish().wet); }
float shownScatter() { return uMaterial.fibreScatter + (fibreScatterOf(liveFinish(0.0).wet) - fibreScatterOf(bakedFinish().wet)); }
float shownSheen() { return uMaterial.sheen / sheenLeftOf(bakedFinish().wet) * sheenLeftOf(liveFinish(0.0).wet); }
float shownLooseFibres() { return uMaterial.looseFibres + (looseFibresOf(liveFinish(0.0).wear) - looseFibresOf(bakedFinish().wear)); }
float tallestNapMm() { return uMaterial.napHeightMm / tallestNapOf(bakedFinish().wear) * tallestNapOf(liveFinish(0.0).wear); }

// The whole loft's coverage and mean height, against a new, dry one's. Fitted to bakes from new to dead, dry to soaked.
vec2 meanLoftOf(Finish finish) {
  const vec2 kFluffing = vec2(2.25, 1.66);  // for each unit of wear, until balding takes over
  const vec2 kWhenDead = vec2(1.35, 1.3);
  const vec2 kBalding = vec2(2.4, 1.5);
  const vec2 kLostWhenWet = vec2(0.38, 0.34);
  vec2 worn = min(1.0 + kFluffing * finish.wear, kWhenDead + kBalding * (1.0 - finish.wear));
  return worn * (1.0 - kLostWhenWet * finish.wet);
}

vec2 meanLoftChange() { return meanLoftOf(liveFinish(0.0)) / meanLoftOf(bakedFinish()); }
#else
float shownWetness() { return uMaterial.wetness; }
float shownScatter() { return uMaterial.fibreScatter; }
float shownSheen() { return uMaterial.sheen; }
float shownLooseFibres() { return uMaterial.looseFibres; }
float tallestNapMm() { return uMaterial.napHeightMm; }
vec2 meanLoftChange() { return vec2(1.0); }
#endif
