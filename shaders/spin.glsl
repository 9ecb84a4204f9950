// How far a ball's surface moves while the shutter is open. Define SPIN for it; only a ball can take it.
#include "common.glsl"
#include "material_fields.glsl"

#ifdef SPIN
uniform vec4 uSpin;  // [per object] a unit axis, and the radians that it turns through, half of them on each side of its pose

// Along the way that `position` moves. After one turn, nothing new comes by.
vec3 smearMmAt(vec3 position) { return cross(uSpin.xyz, position) * min(uSpin.w, 2.0 * kPi); }

// Ribbons would grow too wide to draw, so they give way to the loft's map and the haze.
float unsmearedShare() { return 1.0 - smoothstep(0.3 * kRibbonsSmearedMm, kRibbonsSmearedMm, uSpin.w * uMaterial.radiusMm); }

// The width to filter with where a smear cannot be sampled along its length: for the nap, and the relief.
float smearedMm(float widthMm, vec3 N) {
  const float kRoundPerLong = 0.7;  // by eye: the round blur that takes about as much contrast
  return max(widthMm, kRoundPerLong * uMaterial.radiusMm * length(smearMmAt(N)));
}

// How far the smear has evened out what differs from tuft to tuft.
float evenShare(vec3 N) {
  const vec2 kSmearMm = vec2(0.3, 6.0);  // by eye
  return ramp(kSmearMm, uMaterial.radiusMm * length(smearMmAt(N)));
}
#else
float evenShare(vec3 N) { return 0.0; }
vec3 smearMmAt(vec3 position) { return vec3(0.0); }
float unsmearedShare() { return 1.0; }
float smearedMm(float widthMm, vec3 N) { return widthMm; }
#endif
