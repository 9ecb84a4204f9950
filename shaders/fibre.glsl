// How one fibre that stands over the felt is lit. It is translucent: it shows the felt's own glow,
// and is nearly invisible until a light favours it.
#include "brdf.glsl"
#include "light.glsl"

// Chosen by eye, within what keeps a white ball white.
const float kFibreGlow = 0.66;    // share of its light that comes from the felt
const float kFibreSky = 0.39;     // and from the sky
const float kFibreDirect = 0.54;  // its albedo for light that reaches it straight
const float kFibreLead = 0.3;    // how much brighter than the felt it is, seen from above; the felt pays
const float kFibrePaleness = 0.3;// one fibre holds less dye than light meets in the felt
const float kWideLobeRad = 0.3;
const float kSharpLobeRad = 0.075;

vec3 paleOf(vec3 albedo) { return sqrt(albedo * max(albedo.r, max(albedo.g, albedo.b))); }

vec3 fibreTint(vec3 albedo) { return mix(albedo, paleOf(albedo), kFibrePaleness * clamp01(uMaterial.depthTint)); }

// The irradiance, over π, that makes the felt under a fibre glow. Like the felt, it is brightest
// seen from where the light is.
float glowCosine(float NoL, float NoV, float VoL, float radius) {
  float opposed = (VoL - NoL * NoV) / max(max(NoL, NoV), 0.3);
  return softCosine(NoL, 0.05 + 0.3 * WITH_BLEED + 0.5 * radius) * (0.95 + 0.1 * VoL + (opposed > 0.0 ? 0.5 : 0.15) * opposed) / kPi;
}

// The share of a light that clears the horizon, which lies `dip` below level for a raised fibre.
float clearsHorizon(float NoL, float dip, float radius) {
  float soft = 0.09 + radius;
  return smoothstep(-soft, soft, NoL + dip);
}

// A cone about the fibre, `offCone` radians away from which the eye lies. Its mean over all fibres is about 1.
float fibreLobe(float offCone, float widthRad) {
  return square(clamp01(1.0 - square(offCone / (2.4 * widthRad)))) * (0.8 / widthRad);
}

// Fibres scatter forward most. Integrates to 1.
float P_Loose(float VoL) { return (0.62 + 0.75 * VoL * VoL + 1.3 * square(square(clamp01(-VoL)))) / (4.0 * kPi); }

// What a fibre gives back of the light that it has from the felt, and of that from above.
struct FibreGains {
  vec3 below;
  vec3 above;
};

FibreGains fibreGains(vec3 albedo, float NoV, float weight) {
  vec3 tint = fibreTint(albedo);
  float lead = weight * (1.0 + kFibreLead * (NoV - 0.15));
  return FibreGains(mix(albedo, tint, 0.45) * (kFibreGlow * lead), tint * lead);
}

// `glow` is from glowCosine() and `direct` from P_Loose(), both times irradiance and summed over the lights.
vec3 fibreRadiance(vec3 albedo, vec3 ambient, vec3 sky, vec3 glow, vec3 direct, float NoV) {
  FibreGains gains = fibreGains(albedo, NoV, 1.0);
  return gains.below * fluoresce(ambient + glow, albedo) +
         gains.above * fluoresce(kFibreSky * sky + (WITH_SCATTER * kFibreDirect) * direct, albedo);
}
