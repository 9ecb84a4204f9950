// The lighting model of one loose fibre, which is either part of the loft or a stray. The fibre is translucent: it
// passes on the light of the felt below, and is nearly invisible until a light strikes it directly.
//
// The loft is the short, loose fibres just above the felt, and strays are the few long ones.
#include "brdf.glsl"
#include "light.glsl"

// These factors are tuned by eye, within the limits that keep a white ball white under uniform light.
const float kFibreFromFelt = 0.52;  // The weight of the light that a fibre receives from the felt below.
const float kFibreFromSky = 0.53;   // The weight of the light that a fibre receives from the sky.
const float kFibreAlbedo = 0.73;    // The albedo for direct light.
const float kFibreBoost = 0.3;      // How much brighter than the felt a fibre is drawn, per unit of NoV.
const float kNoBoostNoV = 0.15;     // The NoV at which a fibre is no brighter than the felt.
const float kFibrePaleness = 0.06;  // The blend toward white, because a fibre's surface reflects every colour.
// A loose fibre receives the most blue light, so it fluoresces more than the felt does. This is the gain in green.
const float kFibreFluorescence = 0.2;
const float kTintFromFelt = 0.2;  // The fraction of both changes of colour that applies to light from the felt.

// Returns the colour of light that has crossed half as much dye.
vec3 paleOf(vec3 albedo) { return sqrt(albedo * maxOf(albedo)); }

// Returns how many times brighter than the felt a loose fibre is drawn.
float fibreBoost(float NoV) { return 1.0 + kFibreBoost * (NoV - kNoBoostNoV); }

// The phase function of a loose fibre, which mostly scatters forward. The shape is tuned by eye, and integrates to 1.
float P_Loose(float VoL) { return (0.62 + 0.75 * VoL * VoL + 1.3 * square(square(clamp01(-VoL)))) / (4.0 * kPi); }

// The colours that multiply the light that a fibre receives.
struct FibreWeights {
  vec3 below;  // The weight of the light from the felt below.
  vec3 above;  // The weight of the light from the sky and the lights.
};

// Returns the weights for loose fibres of this albedo. `coverage` is the fraction of the pixel that they cover. The
// material's depthTint, which is how much colour deepens inside the felt, scales their paleness.
FibreWeights fibreWeights(vec3 albedo, float NoV, float coverage) {
  vec3 tint = mix(albedo, vec3(maxOf(albedo)), kFibrePaleness * clamp01(uMaterial.depthTint));
  tint.g *= 1.0 + kFibreFluorescence * fluorescenceOf(albedo);
  float weight = coverage * fibreBoost(NoV);
  return FibreWeights(mix(albedo, tint, kTintFromFelt) * (kFibreFromFelt * weight), tint * weight);
}
