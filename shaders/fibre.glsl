// How one loose fibre, of the loft or a stray, is lit. It is translucent: it passes on the light
// of the felt below, and is nearly invisible until a light strikes it directly.
#include "brdf.glsl"
#include "light.glsl"

// By eye, within what keeps a white ball white. All are plain factors.
const float kFibreFromFelt = 0.66;  // share of a fibre's light that comes from the felt,
const float kFibreFromSky = 0.39;   // and from the sky
const float kFibreAlbedo = 0.54;    // for light that strikes it directly
const float kFibreBoost = 0.3;      // how much brighter than the felt it is drawn, seen from above
const float kNoBoostNoV = 0.15;     // the view at which it is no brighter
const float kFibrePaleness = 0.3;   // one fibre holds less dye than light meets in the felt
const float kPalenessFromFelt = 0.45;  // how much of that shows in light that the felt has dyed already

// The colour of light that has crossed half as much dye.
vec3 paleOf(vec3 albedo) { return sqrt(albedo * maxOf(albedo)); }

float fibreBoost(float NoV) { return 1.0 + kFibreBoost * (NoV - kNoBoostNoV); }

// The phase function of a loose fibre, which scatters forward most. By eye; integrates to 1.
float P_Loose(float VoL) { return (0.62 + 0.75 * VoL * VoL + 1.3 * square(square(clamp01(-VoL)))) / (4.0 * kPi); }

// What a fibre gives back of the light that it has from the felt below, and of that from above.
struct FibreWeights {
  vec3 below;
  vec3 above;
};

FibreWeights fibreWeights(vec3 albedo, float NoV, float coverage) {
  vec3 tint = mix(albedo, paleOf(albedo), kFibrePaleness * clamp01(uMaterial.depthTint));
  float weight = coverage * fibreBoost(NoV);
  return FibreWeights(mix(albedo, tint, kPalenessFromFelt) * (kFibreFromFelt * weight), tint * weight);
}
