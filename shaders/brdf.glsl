// Reflectance terms, named as in their papers. docs/shading.md gives the sources.
//
// N is the normal, V and L point toward the eye and the light, H is their half vector, and T is a fibre's tangent.
// NoL means dot(N, L), and so on. The prefixes are D for a distribution, V for visibility, F for Fresnel, P for a
// phase function, N for a normalization factor and E for a directional albedo.
#include "common.glsl"

// Returns the coefficient A of Fujii's Oren-Nayar model for roughness `r`. The energy-preserving Oren-Nayar model,
// EON, builds on that model (Portsmouth, Kutz and Hill 2024).
float A_Fujii(float r) { return 1.0 / (1.0 + (0.5 - 2.0 / (3.0 * kPi)) * r); }

// Returns the directional albedo of Fujii's model with roughness `r`, where `mu` is NoL or NoV. The cubic is our own
// fit to the closed form, and is accurate to 0.0012.
float E_Fujii(float mu, float r) {
  float x = 1.0 - mu;
  return A_Fujii(r) * (1.0 + r * x * (0.0699 + x * (0.4151 - x * 0.198)));
}

// Returns the two lobes of EON: single scattering in x, and in y the multiple scattering that restores the lost
// energy. For an albedo rho, the BRDF times π is rho * x + rhoMultiple_EON(rho, r) * y.
vec2 f_EON(float r, float NoL, float NoV, float VoL) {
  float s = VoL - NoL * NoV;
  // The lower bound on the divisor avoids a division by zero at the silhouette.
  float single = A_Fujii(r) * (1.0 + r * (s > 0.0 ? s / max(max(NoL, NoV), 0.1) : s));
  return max(vec2(single, (1.0 - E_Fujii(NoL, r)) * (1.0 - E_Fujii(NoV, r))), 0.0);
}

// Returns the colour of EON's multiple-scattering lobe for the single-scattering albedo `rho` and the roughness `r`.
vec3 rhoMultiple_EON(vec3 rho, float r) {
  float meanLoss = max(1.0 - A_Fujii(r) * (1.0 + (2.0 / 3.0 - 28.0 / (15.0 * kPi)) * r), 1e-5);
  return rho * rho * (1.0 - meanLoss) / ((1.0 - rho * meanLoss) * meanLoss);
}

// Returns max(NoL, 0) with its corner rounded over ±width, and with the same total energy. This wrap lighting models
// a wide light that sinks below the horizon, or light that travels inside the felt.
float softCosine(float NoL, float width) {
  float inside = clamp(NoL, -width, width) + width;
  return max(inside * inside, 4.0 * width * NoL) / (width * (4.0 + width * width * (4.0 / 3.0)));
}

// The "Charlie" sheen distribution (Estevez and Kulla 2017). `roughness` is perceptual.
float D_Charlie(float roughness, float NoH) {
  float power = 1.0 / (roughness * roughness);
  return (2.0 + power) * pow(max(1.0 - NoH * NoH, 1e-6), 0.5 * power) / (2.0 * kPi);  // pow() is undefined at 0.
}

// The visibility term for cloth (Ashikhmin and Premoze 2007).
float V_Ashikhmin(float NoV, float NoL) { return 0.25 / max(NoL + NoV - NoL * NoV, 1e-3); }

// Returns the sheen's directional albedo by interpolating `table`, which holds it at even steps of sqrt(NoV).
float E_Sheen(vec4 table, float NoV) {
  return dot(table, max(1.0 - abs(3.0 * sqrt(NoV) - vec4(0.0, 1.0, 2.0, 3.0)), 0.0));
}

// Returns the factor that makes a cone of cos^exponent integrate to 1 over the sphere.
float N_KajiyaKay(float exponent) { return sqrt(exponent / (2.0 * kPi)) / (2.0 * kPi); }

// Kajiya and Kay 1989: light leaves a fibre of direction T in a cone about it. A higher `exponent` sharpens the cone.
float P_KajiyaKay(float ToL, float ToV, float exponent) {
  float coneCosine = sqrt(max((1.0 - ToL * ToL) * (1.0 - ToV * ToV), 0.0)) - ToL * ToV;
  // This approximates coneCosine^exponent by (1 - exponent * (1 - coneCosine) / 16)^16.
  return N_KajiyaKay(exponent) * square(square(square(square(clamp01(1.0 - exponent * (1.0 - coneCosine) / 16.0)))));
}

// Returns the mean of P_KajiyaKay over fibres that point in every direction within a plane, using a fit of our own.
// `planarSumSquared` is the squared length of L + V projected onto that plane.
float P_KajiyaKayMean(float planarSumSquared, float exponent) {
  float a = 0.62 * exponent * planarSumSquared;
  return N_KajiyaKay(exponent) * inversesqrt(sqrt(1.0 + a * (2.0 + a * kPi * kPi)));
}

// The phase function of a translucent fibre, which scatters most light backward or straight ahead. The shape is tuned
// by eye, and integrates to 1.
float P_Fibre(float VoL) { return (0.55 + 1.35 * VoL * VoL) / (4.0 * kPi); }

// Returns the fraction of light that leaves a deep, white medium after one scattering event (the Lommel-Seeliger
// law). This is a fit to (1 - NoV ln(1 + 1/NoV)) / 2, and is accurate to 2%.
float E_SingleScatter(float NoV) { return 0.5 / (1.0 + 0.35 * sqrt(NoV) + 1.92 * NoV); }

// The GGX normal distribution (Walter and others 2007). `alpha` is the square of the perceptual roughness.
float D_GGX(float alpha, float NoH) { return square(alpha / (1.0 + NoH * NoH * (alpha * alpha - 1.0))) / kPi; }

// The height-correlated Smith masking-shadowing term (Heitz 2014), divided by 4 NoL NoV.
float V_SmithGGX(float alpha, float NoV, float NoL) {
  float a2 = alpha * alpha;
  return 0.5 / max(NoL * sqrt(mix(NoV * NoV, 1.0, a2)) + NoV * sqrt(mix(NoL * NoL, 1.0, a2)), 1e-3);
}

// Schlick's approximation of Fresnel reflectance, for a colourless reflectance `f0` at normal incidence.
float F_SchlickGrey(float f0, float VoH) { return mix(f0, 1.0, square(square(1.0 - VoH)) * (1.0 - VoH)); }

// Returns the approximate albedo of the GGX lobe: the Fresnel term, with less of its rise at grazing angles as the
// surface gets rougher. The fit is tuned by eye.
float E_GGX(float f0, float roughness, float NoV) {
  return mix(f0, F_SchlickGrey(f0, NoV), clamp01(1.0 - 1.25 * roughness) * 0.85 + 0.06);
}

// Returns ambient visibility corrected for interreflection. Occluded light bounces until it escapes or is absorbed,
// so a white surface loses none.
vec3 multipleBounce(float visibility, vec3 albedo) { return visibility / max(1.0 - albedo * (1.0 - visibility), 1e-3); }
