// Shades what a pixel sees: fibres, putty, and the water on both. Define ONLY_TERM as a field of
// Terms to see that one alone.
#include "felt.glsl"
#include "host.glsl"

// The GGX lobe of putty or water, times NoL. A light's size widens it.
float specularLobe(Light light, vec3 N, vec3 V, float roughness, float f0) {
  vec3 H = unitOrZero(light.L + V);
  float alpha = min(length(vec2(roughness * roughness + 0.003, 0.25 * light.radius)), 1.0);
  float NoL = clamp01(dot(N, light.L));
  return D_GGX(alpha, clamp01(dot(N, H))) * V_SmithGGX(alpha, clamp01(dot(N, V)), NoL) *
         F_SchlickGrey(f0, clamp01(dot(V, H))) * NoL;
}

// The smooth parts of a pixel: putty, and the film where water bridges the fibres.
struct Coat {
  float puttyShare;
  float share;  // of putty and film together
  float f0;
  float albedo;  // of its specular lobe
  vec3 N;
};

void addCoat(inout Terms terms, Coat coat, Surface surface, vec3 V, vec3 ambient) {
  vec3 onPutty = vec3(0.0);
  vec3 specular = coat.albedo * hostReflection(reflect(-V, coat.N), surface.roughness, ambient);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    float shadow = i == 0 ? surface.keyShadow : 1.0;
    vec3 E = light.irradiance * smoothstep(-0.12 - light.radius, 0.04, dot(surface.N, light.L));
    // In the felt's shadow, putty is still lit through the felt.
    onPutty += E * mix(0.4 * uMaterial.feltColor, vec3(1.0), shadow) *
               softCosine(dot(surface.bumped, light.L), 0.08 + 0.8 * light.radius);
    specular += E * (shadow * specularLobe(light, coat.N, V, surface.roughness, coat.f0));
  }
  vec3 putty = coat.puttyShare * (1.0 - coat.albedo) * surface.albedo *
               multipleBounce(surface.visibility, 0.5 * (surface.albedo + uMaterial.feltColor));
  terms.diffuse += putty * onPutty / kPi;
  terms.ambient += putty * ambient;
  terms.specular += coat.share * specular;
}

// Linear radiance, premultiplied by 1 - fibres.clear. `puttyShare` of the pixel is putty.
vec4 shade(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  float alpha = 1.0 - fibres.clear;
  float feltShare = max(alpha - puttyShare, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltShare, NoV);
  FeltLobes lobes = FeltLobes(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
  float strongest = 0.0;
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    strongest = max(strongest, light.irradiance.g);
    addFeltLight(lobes, felt, surface, light, light.irradiance.g < 0.55 * strongest, V, NoV);
  }

  float film = uMaterial.wetness * clamp01((0.75 - surface.roughness) / 0.45);
  float f0 = mix(0.04, 0.02, film);
  float reflected = E_GGX(f0, surface.roughness, NoV);
  vec3 ambient = hostAmbient(surface.bumped);
  Terms terms = feltTerms(felt, lobes, ambient, feltShare * (1.0 - film * reflected) * multipleBounce(surface.visibility, felt.color));
  if (puttyShare + film > 0.0) {
    // The film drapes over tufts and single fibres.
    vec3 ripple = cross(felt.T, surface.N) * (felt.aligned * (felt.lit.x - 1.0)) + 2.0 * (surface.bumped - surface.N);
    vec3 N = unitOrZero(surface.bumped + ripple * (film * feltShare / max(alpha, 1e-4)));
    addCoat(terms, Coat(puttyShare, puttyShare + feltShare * film, f0, reflected, N), surface, V, ambient);
  }
#ifdef ONLY_TERM
  vec3 radiance = terms.ONLY_TERM;
#else
  vec3 radiance = terms.diffuse + terms.scatter + terms.highlight + terms.sheen + terms.specular + terms.ambient;
#endif
  return vec4(clamp(radiance, 0.0, 6e4), alpha);  // half floats end at 65504
}
