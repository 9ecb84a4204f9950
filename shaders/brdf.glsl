// Reflectance terms, named as in their papers. docs/shading.md gives the sources.
#include "common.glsl"

// Fujii's Oren-Nayar model, on which EON builds (Portsmouth, Kutz and Hill 2024).
float A_Fujii(float r) { return 1.0 / (1.0 + (0.5 - 2.0 / (3.0 * kPi)) * r); }

// Its directional albedo. The cubic is our own fit to the closed form, good to 0.0012.
float E_Fujii(float mu, float r) {
  float x = 1.0 - mu;
  return A_Fujii(r) * (1.0 + r * x * (0.0699 + x * (0.4151 - x * 0.198)));
}

// EON times π is rho * x + rhoMultiple * y: single scattering, and the energy that it loses.
vec2 f_EON(float r, float NoL, float NoV, float VoL) {
  float s = VoL - NoL * NoV;
  float single = A_Fujii(r) * (1.0 + r * (s > 0.0 ? s / max(max(NoL, NoV), 0.1) : s));  // 1/0 at the rim
  return max(vec2(single, (1.0 - E_Fujii(NoL, r)) * (1.0 - E_Fujii(NoV, r))), 0.0);
}

vec3 rhoMultiple_EON(vec3 rho, float r) {
  float meanLoss = max(1.0 - A_Fujii(r) * (1.0 + (2.0 / 3.0 - 28.0 / (15.0 * kPi)) * r), 1e-5);
  return rho * rho * (1.0 - meanLoss) / ((1.0 - rho * meanLoss) * meanLoss);
}

// max(NoL, 0) with its corner rounded over ±width, at the same total energy: a wide light sinking
// below the horizon, or light that travels inside the felt.
float softCosine(float NoL, float width) {
  float inside = clamp(NoL, -width, width) + width;
  return max(inside * inside, 4.0 * width * NoL) / (width * (4.0 + width * width * (4.0 / 3.0)));
}

// Estevez and Kulla 2017. `roughness` is perceptual.
float D_Charlie(float roughness, float NoH) {
  float power = 1.0 / (roughness * roughness);
  return (2.0 + power) * pow(max(1.0 - NoH * NoH, 1e-6), 0.5 * power) / (2.0 * kPi);  // pow(0) is undefined
}

// Ashikhmin and Premoze 2007.
float V_Ashikhmin(float NoV, float NoL) { return 0.25 / max(NoL + NoV - NoL * NoV, 1e-3); }

// `table` holds the sheen's albedo at even steps of sqrt(NoV).
float E_Sheen(vec4 table, float NoV) {
  return dot(table, max(1.0 - abs(3.0 * sqrt(NoV) - vec4(0.0, 1.0, 2.0, 3.0)), 0.0));
}

// Makes a cone of cos^exponent integrate to 1 over the sphere.
float N_KajiyaKay(float exponent) { return sqrt(exponent / (2.0 * kPi)) / (2.0 * kPi); }

// Kajiya and Kay 1989: light leaves a fibre of direction T in a cone about it.
float P_KajiyaKay(float ToL, float ToV, float exponent) {
  float offCone = sqrt(max((1.0 - ToL * ToL) * (1.0 - ToV * ToV), 0.0)) - ToL * ToV;
  // offCone^exponent, as the 16th power of its tangent line.
  return N_KajiyaKay(exponent) * square(square(square(square(clamp01(1.0 - exponent * (1.0 - offCone) / 16.0)))));
}

// Its mean over fibres that lie every way in a plane, as a fit of our own; `flatSquared` is the squared length of L + V in it.
float P_KajiyaKayMean(float flatSquared, float exponent) {
  float a = 0.62 * exponent * flatSquared;
  return N_KajiyaKay(exponent) * inversesqrt(sqrt(1.0 + a * (2.0 + a * kPi * kPi)));
}

// Light that a translucent fibre scatters once: most goes back or straight on. By eye; integrates to 1.
float P_Fibre(float VoL) { return (0.55 + 1.35 * VoL * VoL) / (4.0 * kPi); }

// Share of light that leaves a deep, white medium after one scattering (Lommel and Seeliger):
// (1 - NoV ln(1 + 1/NoV)) / 2, fitted to within 2%.
float E_SingleScatter(float NoV) { return 0.5 / (1.0 + 0.35 * sqrt(NoV) + 1.92 * NoV); }

// Walter and others 2007.
float D_GGX(float alpha, float NoH) {
  return square(alpha / (1.0 + NoH * NoH * (alpha * alpha - 1.0))) / kPi;
}

// Height-correlated (Heitz 2014), divided by 4 NoL NoV.
float V_SmithGGX(float alpha, float NoV, float NoL) {
  float a2 = alpha * alpha;
  return 0.5 / max(NoL * sqrt(mix(NoV * NoV, 1.0, a2)) + NoV * sqrt(mix(NoL * NoL, 1.0, a2)), 1e-3);
}

float F_SchlickGrey(float f0, float VoH) { return mix(f0, 1.0, square(square(1.0 - VoH)) * (1.0 - VoH)); }

// The GGX lobe's albedo, roughly: Fresnel, which a rough surface loses at grazing angles. A fit by eye.
float E_GGX(float f0, float roughness, float NoV) {
  return mix(f0, F_SchlickGrey(f0, NoV), clamp01(1.0 - 1.25 * roughness) * 0.85 + 0.06);
}

// Light that occlusion holds back bounces until it escapes or is absorbed; white loses none.
vec3 multipleBounce(float visibility, vec3 albedo) {
  return visibility / max(1.0 - albedo * (1.0 - visibility), 1e-3);
}
