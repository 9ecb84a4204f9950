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
const float kPuttyLead = 1.09;
// These two make the loft's map as bright as its ribbons.
const float kGlowOverDiffuse = 1.36;
const float kVeilSelfShadow = 0.97;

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

// Putty has a specular surface of its own; felt has one only where water bridges its fibres.
float filmOn(Surface surface) {
#ifdef DRY
  return 0.0;
#else
  return uMaterial.wetness * clamp01((0.75 - surface.roughness) / 0.45);
#endif
}

// What putty, and the water on it and on the felt, make of the lights.
struct Gloss {
  vec3 direct;
  vec3 specular;
};

// `reflected` is the specular lobe's albedo. `ripples` is the share of what is glossy that is wet felt.
Gloss glossOf(Surface surface, Felt felt, float imprint, float ripples, float reflected, vec3 V) {
  Gloss gloss = Gloss(vec3(0.0), vec3(0.0));
#ifdef DRY
  vec3 coatN = surface.bumped;
  const int kGlossyLights = KEY_LIGHTS;
#else
  // The film drapes over tufts and single fibres.
  vec3 ripple = cross(felt.T, surface.N) * (felt.aligned * (felt.lit.x - 1.0)) + 2.0 * (surface.bumped - surface.N);
  vec3 coatN = unitOrZero(surface.bumped + ripple * ripples);
  gloss.specular = reflected * hostReflection(reflect(-V, coatN), surface.roughness, hostAmbient(surface.bumped));
  const int kGlossyLights = LIGHT_COUNT;
#endif
  float f0 = mix(0.04, 0.02, filmOn(surface));
  float marks = imprint * smoothstep(0.35, 0.6, surface.roughness);  // a glossy part has none
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    float past = pastSetting(surface, light);
    if (past > 0.0) {
      vec3 reaching = light.irradiance * (i == 0 ? surface.keyLight.y : 1.0);
      vec3 E = reaching * (min(6.0 * past, 1.0) * directCosine(dot(surface.bumped, light.L), light.radius));
      gloss.direct += E * (1.0 + marks * (0.24 - 0.15 * clamp01(dot(coatN, light.L))));
      gloss.specular += i < kGlossyLights ? reaching * (clamp01(8.0 * dot(surface.N, light.L) + 1.0) *
                                                        specularLobe(light, coatN, V, surface.roughness, f0))
                                          : E * (reflected / kPi);
    }
  }
  return gloss;
}

// How much of the pixel the loft fills, where no ribbon draws it.
float veilOver(Surface surface, Fibres fibres) {
#ifdef ONLY_TERM
  return 0.0;
#else
  float crossed = surface.loft * fibres.loftPath * (1.0 - loftShare()) * (1.0 + 0.5 * surface.loft);
  return meanLoftCover() > 0.0 ? 1.0 - 1.0 / (1.0 + crossed * (1.0 + crossed * (0.5 + 0.3 * crossed))) : 0.0;  // close to 1 - exp(-crossed)
#endif
}

// Linear radiance, premultiplied by its opacity. `puttyShare` of the pixel is putty.
//
// The order of the work keeps it within a phone's 64 registers.
vec4 shade(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  float feltShare = max(1.0 - fibres.clear - puttyShare, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltShare, NoV);
  float veil = veilOver(surface, fibres);
  float alpha = 1.0 - fibres.clear * (1.0 - veil);

  float film = filmOn(surface);
  float reflected = E_GGX(mix(0.04, 0.02, film), surface.roughness, NoV);
  Gloss gloss = Gloss(vec3(0.0), vec3(0.0));
  if (puttyShare + film > 0.0) gloss = glossOf(surface, felt, fibres.imprint, film * feltShare / max(feltShare + puttyShare, 1e-4), reflected, V);
  vec3 ambient = hostAmbient(surface.bumped);
#ifdef DRY
  gloss.specular += reflected * ambient;
#endif
  vec3 radiance = gloss.specular * (termWeight(kTerms.specular) * (puttyShare + feltShare * film) * (1.0 - veil));

  FeltColors colors = colorsOf(surface, felt, NoV);
  // Occluded light bounces between putty and felt, and takes on the colour of both.
  vec3 open = multipleBounce(surface.visibility, mix(colors.deep, surface.albedo, 0.5 * surface.putty)) * (1.0 - veil);
  vec3 putty = open * surface.albedo * (puttyShare * (1.0 - reflected));
  radiance += putty * (gloss.direct * (termWeight(kTerms.diffuse) * kPuttyLead / kPi) +
                       ambient * mix(vec3(1.0), colors.deep, 0.2) * termWeight(kTerms.ambient));

  // The felt's glow lights the loft, and the putty where the light itself does not.
  FibreGains loose = fibreGains(mix(surface.albedo, uMaterial.feltColor, max(surface.putty, surface.ink)), NoV, kVeilSelfShadow * veil);
  radiance += fluoresce(ambient, colors.deep) * (loose.below + loose.above * (0.88 * kFibreSky));
  vec3 glow = loose.below + putty * colors.deep * (termWeight(kTerms.diffuse) * (0.05 + 0.32 * (1.0 - surface.keyLight.y)));

  vec3 weight = open * (feltShare * (1.0 - film * reflected) * underLoft(surface.overhead, NoV));
  Gains gains = feltGains(felt, colors, weight, NoV, ambient, radiance);
  gains.diffuse += glow * (kGlowOverDiffuse / kPi);
  gains.bleed += glow * (kGlowOverDiffuse / kPi);
  gains.veil = loose.above * (WITH_SCATTER * kFibreDirect * (0.5 + 0.47 * felt.lit.x));

  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    // The branch also parts each light's constants from the next one's, which Mali holds in registers.
    if (pastSetting(surface, light) > 0.0) {
      float shadow = i == 0 ? surface.keyLight.x * bunchShadow(surface, fibres, light) : 1.0;
      radiance += feltRadiance(gains, colors.deep, felt, surface, light, i >= KEY_LIGHTS, shadow, V, NoV);
    }
  }
  return vec4(clamp(radiance, 0.0, 6e4), alpha);  // half floats end at 65504
}
