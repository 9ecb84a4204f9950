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
const float kFibrePaleness = 0.2;   // The blend toward paleOf(); light crosses less dye in one fibre than in the felt.
const float kPalenessFromFelt = 0.45;  // The fraction of that paleness that applies to light from the felt.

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
  vec3 tint = mix(albedo, paleOf(albedo), kFibrePaleness * clamp01(uMaterial.depthTint));
  float weight = coverage * fibreBoost(NoV);
  return FibreWeights(mix(albedo, tint, kPalenessFromFelt) * (kFibreFromFelt * weight), tint * weight);
}
