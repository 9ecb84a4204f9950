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

// Adds the putty, and the water on it and on the felt. `glow` lights the felt beside it.
void addPuttyAndWater(inout Terms terms, Surface surface, Felt felt, float imprint, vec2 feltAndPutty, vec3 V, vec3 ambient,
                      vec3 glow, vec3 open) {
  float film = filmOn(surface);
#ifdef DRY
  vec3 coatN = surface.bumped;
  vec3 mirrored = ambient;
  const int kGlossyLights = KEY_LIGHTS;
#else
  // The film drapes over tufts and single fibres.
  vec3 ripple = cross(felt.T, surface.N) * (felt.aligned * (felt.lit.x - 1.0)) + 2.0 * (surface.bumped - surface.N);
  vec3 coatN = unitOrZero(surface.bumped + ripple * (film * feltAndPutty.x / max(feltAndPutty.x + feltAndPutty.y, 1e-4)));
  vec3 mirrored = hostReflection(reflect(-V, coatN), surface.roughness, ambient);
  const int kGlossyLights = LIGHT_COUNT;
#endif
  float f0 = mix(0.04, 0.02, film);
  float reflected = E_GGX(f0, surface.roughness, clamp01(dot(surface.N, V)));
  float marks = imprint * smoothstep(0.35, 0.6, surface.roughness);  // a glossy part has none
  vec3 direct = vec3(0.0);
  vec3 specular = reflected * mirrored;
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    vec3 reaching = light.irradiance * (i == 0 ? surface.keyLight.y : 1.0);
    vec3 E = reaching * (clamp01(6.0 * pastSetting(surface, light)) * directCosine(dot(surface.bumped, light.L), light.radius));
    direct += E * (1.0 + marks * (0.24 - 0.15 * clamp01(dot(coatN, light.L))));
    specular += i < kGlossyLights ? reaching * (clamp01(8.0 * dot(surface.N, light.L) + 1.0) *
                                                specularLobe(light, coatN, V, surface.roughness, f0))
                                  : E * (reflected / kPi);
  }
  vec3 putty = open * surface.albedo * (feltAndPutty.y * (1.0 - reflected));
  // The felt beside the putty lights it where the light itself does not.
  terms.diffuse += putty * (direct * (kPuttyLead / kPi) + felt.color * glow * (0.05 + 0.32 * (1.0 - surface.keyLight.y)));
  terms.ambient += putty * ambient * mix(vec3(1.0), felt.color, 0.2);
  terms.specular = (feltAndPutty.y + feltAndPutty.x * film) * specular;
}

// The radiance of the loft's fibres, where no ribbon draws them.
vec3 veilRadiance(Surface surface, Felt felt, vec3 V, vec3 ambient, vec3 glow) {
  vec3 direct = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    float clears = clamp01(0.5 + (dot(surface.bumped, light.L) + 0.14) / (0.14 + 1.5 * light.radius));  // as clearsHorizon()
    direct += light.irradiance * (clears * (i < KEY_LIGHTS ? P_Loose(dot(V, light.L)) : 0.3 / kPi));
  }
  vec3 loose = mix(surface.albedo, uMaterial.feltColor, max(surface.putty, surface.ink));
  return kVeilSelfShadow * fibreRadiance(loose, ambient, ambient * 0.88, glow, direct * (0.5 + 0.47 * felt.lit.x), clamp01(dot(surface.N, V)));
}

// Linear radiance, premultiplied by its opacity. `puttyShare` of the pixel is putty.
vec4 shade(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  float alpha = 1.0 - fibres.clear;
  float feltShare = max(alpha - puttyShare, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltShare, NoV);

  FeltLobes lobes = FeltLobes(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    float shadow = i == 0 ? surface.keyLight.x * bunchShadow(surface, fibres, light) : 1.0;
    addFeltLight(lobes, felt, surface, light, i >= KEY_LIGHTS, shadow, V, NoV);
  }
  vec3 ambient = hostAmbient(surface.bumped);
  vec3 glow = (lobes.diffuse + lobes.bleed) * (kGlowOverDiffuse / kPi);
  // Occluded light bounces between putty and felt, and takes on the colour of both.
  vec3 open = multipleBounce(surface.visibility, mix(felt.color, surface.albedo, 0.5 * surface.putty));
  float film = filmOn(surface);
  float underFilm = 1.0 - film * E_GGX(mix(0.04, 0.02, film), surface.roughness, NoV);
  Terms terms = feltTerms(felt, lobes, ambient, open * (feltShare * underFilm * underLoft(surface.overhead, NoV)));
  if (puttyShare + film > 0.0) addPuttyAndWater(terms, surface, felt, fibres.imprint, vec2(feltShare, puttyShare), V, ambient, glow, open);
#ifdef ONLY_TERM
  vec3 radiance = terms.ONLY_TERM;
#else
  vec3 radiance = terms.diffuse + terms.scatter + terms.highlight + terms.sheen + terms.specular + terms.ambient;
  if (meanLoftCover() > 0.0 && loftShare() < 1.0) {
    float crossed = surface.loft * fibres.loftPath * (1.0 - loftShare()) * (1.0 + 0.5 * surface.loft);
    float veil = 1.0 - 1.0 / (1.0 + crossed * (1.0 + crossed * (0.5 + 0.3 * crossed)));  // close to 1 - exp(-crossed)
    radiance = mix(radiance, veilRadiance(surface, felt, V, ambient, glow), veil);
    alpha = mix(alpha, 1.0, veil);
  }
#endif
  return vec4(clamp(radiance, 0.0, 6e4), alpha);  // half floats end at 65504
}
