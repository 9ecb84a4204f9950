// What bends the nap: its lay, its weight, wind and motion. The uniforms may be left at zero.
#include "material.glsl"

uniform vec3 uSway;      // how far they push the nap's top, as a share of its thickness
uniform vec3 uSwayTurn;  // the same for a turn about the origin: its axis, times that share at the radius
uniform vec3 uGravity;   // unit; only a model's pile droops

// 1 for pile, and 0 for felt, whose fibres lie flat.
float isUpright() { return step(0.01, uMaterial.napUpright); }

// How far the top of a pile lies along the lay, for each millimetre of its thickness. 0 for a flat nap.
float pileLean() {
  const float kMinUpright = 0.3;  // a sine, by eye: bounds the lean of a nap that is nearly flat
  return isUpright() * sineOf(uMaterial.napUpright) / max(uMaterial.napUpright, kMinUpright);
}

vec3 swayMmAt(vec3 position) {
  vec3 sway = uSway + cross(uSwayTurn, position) / uMaterial.radiusMm;
  return sway * (tallestNapMm() * inversesqrt(max(dot(sway, sway), 1.0)));
}
