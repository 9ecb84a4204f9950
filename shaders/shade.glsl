// Shades what a pixel sees: fibres, putty, and the water on both.
//
// Optional defines: DRY leaves water out, for a material with no wetness. KEY_LIGHTS says how many
// of the first lights are strong enough for glints. ONLY_TERM names one field of Terms to show alone.
#include "felt.glsl"
#include "host.glsl"

#ifndef KEY_LIGHTS
#define KEY_LIGHTS LIGHT_COUNT
#endif

// The felt beside it glows, and shines into it from the sides.
const float kPuttyLead = 1.12;

// What the felt keeps of its light, once it has paid for the loft's lead.
float underLoft(float cover, float NoV) { return 1.0 / (1.0 + kFibreLead * cover * mix(1.4, 1.9, NoV)); }

// The GGX lobe of putty or water, times NoL. A light's size widens it.
float specularLobe(Light light, vec3 N, vec3 V, float roughness, float f0) {
  vec3 H = unitOrZero(light.L + V);
  float alpha = min(length(vec2(roughness * roughness + 0.003, 0.25 * light.radius)), 1.0);
  float NoL = clamp01(dot(N, light.L));
  return D_GGX(alpha, clamp01(dot(N, H))) * V_SmithGGX(alpha, clamp01(dot(N, V)), NoL) *
         F_SchlickGrey(f0, clamp01(dot(V, H))) * NoL;
}

// The same as castShadows() does for tufts, for the bunches of a millimetre that the nap tile holds.
float bunchShadow(Surface surface, Fibres fibres, Light light) {
#ifdef HIGH
  const float kReachMm = 0.3;  // these two are chosen by eye
  const float kStrength = 1.15;
  vec2 toward = vec2(dot(light.L, surface.napAxis), dot(light.L, cross(surface.napAxis, surface.N)));
  float lod = max(fibres.onFloor.z, log2(0.3 / uMaterial.napTileMm) + uNapSize.x);
  float layer = ceil(0.15 * uNapSize.y);
  float here = textureLod(uNapLayers, vec3(fibres.onFloor.xy, layer), lod).r;
  float ahead = textureLod(uNapLayers, vec3(fibres.onFloor.xy + toward * (kReachMm / uMaterial.napTileMm), layer), lod).r;
  return 1.0 + clamp(WITH_SHADOWS * kStrength * (here - ahead) * (0.4 + lowness(dot(surface.N, light.L), light.radius)), -0.8, 0.8);
#else
  return 1.0;
#endif
}

// Linear radiance, premultiplied by its opacity. `puttyShare` of the pixel is putty.
vec4 shade(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  float alpha = 1.0 - fibres.clear;
  float feltShare = max(alpha - puttyShare, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltShare, NoV);
  vec3 ambient = hostAmbient(surface.bumped);

  // Putty has a specular surface of its own; felt has one only where water bridges its fibres.
#ifdef DRY
  const float film = 0.0;
  vec3 coatN = surface.bumped;
  vec3 mirrored = ambient;
  const int kGlossyLights = KEY_LIGHTS;
#else
  float film = uMaterial.wetness * clamp01((0.75 - surface.roughness) / 0.45);
  // The film drapes over tufts and single fibres.
  vec3 ripple = cross(felt.T, surface.N) * (felt.aligned * (felt.lit.x - 1.0)) + 2.0 * (surface.bumped - surface.N);
  vec3 coatN = unitOrZero(surface.bumped + ripple * (film * feltShare / max(alpha, 1e-4)));
  vec3 mirrored = hostReflection(reflect(-V, coatN), surface.roughness, ambient);
  const int kGlossyLights = LIGHT_COUNT;
#endif
  float f0 = mix(0.04, 0.02, film);
  float reflected = E_GGX(f0, surface.roughness, NoV);

  FeltLobes lobes = FeltLobes(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
  float imprint = fibres.imprint * smoothstep(0.45, 0.65, surface.roughness);  // a glossy part has none
  vec3 onPutty = vec3(0.0);
  vec3 loftGlow = vec3(0.0);
  vec3 loftDirect = vec3(0.0);
  vec3 specular = reflected * mirrored;
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    vec2 shadow = i == 0 ? surface.keyLight * vec2(bunchShadow(surface, fibres, light), 1.0) : vec2(1.0);
    vec3 E = addFeltLight(lobes, felt, surface, light, i >= KEY_LIGHTS, shadow.x, V, NoV) * shadow.y;
    onPutty += E * (1.0 + imprint * (0.24 - 0.15 * clamp01(dot(coatN, light.L))));
    float NoL = dot(surface.bumped, light.L);
    loftGlow += light.irradiance * glowCosine(NoL, NoV, dot(V, light.L), light.radius);
    loftDirect += light.irradiance * (0.85 * clearsHorizon(NoL, 0.14, light.radius) * P_Loose(dot(V, light.L)));
    specular += i < kGlossyLights ? light.irradiance * (clamp01(8.0 * dot(surface.N, light.L) + 1.0) * shadow.y *
                                                        specularLobe(light, coatN, V, surface.roughness, f0))
                                  : E * (reflected / kPi);
  }

  // Occluded light bounces between putty and felt, and takes on the colour of both.
  vec3 open = multipleBounce(surface.visibility, mix(felt.color, surface.albedo, 0.5 * surface.putty));
  Terms terms = feltTerms(felt, lobes, ambient, open * (feltShare * (1.0 - film * reflected) * underLoft(surface.overhead, NoV)));
  vec3 putty = open * surface.albedo * (puttyShare * (1.0 - reflected));
  // The felt beside the putty lights it where the light itself does not.
  terms.diffuse += putty * (onPutty * (kPuttyLead / kPi) + felt.color * loftGlow * (0.05 + 0.25 * (1.0 - surface.keyLight.y)));
  terms.ambient += putty * ambient * mix(vec3(1.0), felt.color, 0.2);
  terms.specular = (puttyShare + feltShare * film) * specular;
#ifdef ONLY_TERM
  vec3 radiance = terms.ONLY_TERM;
#else
  vec3 radiance = terms.diffuse + terms.scatter + terms.highlight + terms.sheen + terms.specular + terms.ambient;

  // The loft's fibres that no ribbon draws.
  float crossed = surface.loft * fibres.loftPath * (1.0 - loftShare());
  float veil = 1.0 - exp(-crossed * (1.0 + 0.5 * surface.loft));
  vec3 loose = mix(surface.albedo, uMaterial.feltColor, max(surface.putty, surface.ink));
  radiance = mix(radiance, fibreRadiance(loose, ambient, ambient * 0.88, loftGlow, loftDirect * (0.6 + 0.55 * felt.lit.x), NoV), veil);
  alpha = mix(alpha, 1.0, veil);
#endif
  return vec4(clamp(radiance, 0.0, 6e4), alpha);  // half floats end at 65504
}
