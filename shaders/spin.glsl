// Motion blur for a spinning ball. Define SPIN to enable it. Only a ball supports it.
#include "common.glsl"
#include "material_fields.glsl"

#ifdef SPIN
// xyz: the unit axis of the spin. w: the angle, in radians, that the ball rotates while the shutter is open. The
// exposure is centred on the ball's current pose.
uniform vec4 uSpin;  // [per object]

// Returns the motion vector of `position` during the exposure. It is limited to one revolution, after which the same
// points pass again.
vec3 spinBlurMmAt(vec3 position) { return cross(uSpin.xyz, position) * min(uSpin.w, 2.0 * kPi); }

// Returns a factor that fades the ribbons out as the spin increases. Blurred ribbons would grow too wide to draw, so
// the loft's map and the haze replace them.
float ribbonSpinFade() {
  // kMaxRibbonBlurMm is the blur at the ball's equator at which the ribbons have vanished.
  return 1.0 - smoothstep(0.3 * kMaxRibbonBlurMm, kMaxRibbonBlurMm, uSpin.w * uMaterial.radiusMm);
}

// Returns an isotropic filter width that approximates the motion blur at the ball's point with normal N, and is at
// least `widthMm`. The nap and the relief use it, because they cannot be sampled many times along the motion.
float spinFilterWidthMm(float widthMm, vec3 N) {
  // The isotropic blur that removes as much contrast as a unit of linear blur. Tuned by eye.
  const float kIsotropicPerLinear = 0.7;
  return max(widthMm, kIsotropicPerLinear * uMaterial.radiusMm * length(spinBlurMmAt(N)));
}

// Returns how completely the motion blur has averaged out the differences between tufts, from 0 to 1.
float spinAveraging(vec3 N) {
  const vec2 kAveragingBlurMm = vec2(0.3, 6.0);  // The range of blur lengths over which that happens. Tuned by eye.
  return ramp(kAveragingBlurMm, uMaterial.radiusMm * length(spinBlurMmAt(N)));
}
#else
// Without SPIN, nothing is blurred or faded.
float spinAveraging(vec3 N) { return 0.0; }
vec3 spinBlurMmAt(vec3 position) { return vec3(0.0); }
float ribbonSpinFade() { return 1.0; }
float spinFilterWidthMm(float widthMm, vec3 N) { return widthMm; }
#endif
