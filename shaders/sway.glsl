// Computes how the nap bends under its lay, gravity, wind and motion. The uniforms may be left at zero.
#include "material.glsl"

uniform vec3 uSway;      // The displacement of the nap's top by wind and motion, as a fraction of its thickness.
uniform vec3 uSwayTurn;  // The sway due to rotation: the axis, scaled by the displacement at the object's radius.
uniform vec3 uGravity;   // The unit direction of gravity. Only a model's pile droops.

// Returns 1 for pile, whose fibres stand up, and 0 for felt, whose fibres lie flat. napUpright is the sine of the
// fibres' elevation.
float isUpright() { return step(0.01, uMaterial.napUpright); }

// Returns how far the top of a pile leans along the lay, per millimetre of its thickness. It is 0 for a flat nap.
float pileLean() {
  const float kMinUpright = 0.3;  // The minimum sine of the fibres' elevation, which bounds the lean. Tuned by eye.
  // sineOf(x) is sqrt(1 - x²), so this ratio is the cotangent of the fibres' elevation.
  return isUpright() * sineOf(uMaterial.napUpright) / max(uMaterial.napUpright, kMinUpright);
}

// Returns the displacement of the nap's top at `position`. It is never longer than the nap is thick.
vec3 swayMmAt(vec3 position) {
  // tallestNapMm() is the nap's greatest thickness under the current finish.
  vec3 sway = uSway + cross(uSwayTurn, position) / uMaterial.radiusMm;
  return sway * (tallestNapMm() * inversesqrt(max(dot(sway, sway), 1.0)));
}
