// Shades what a pixel sees: the nap, the loft where no ribbon draws it, putty, and the water on them.
#include "felt.glsl"
#include "host.glsl"

// Putty has a specular surface of its own; felt has one only where a film of water bridges its fibres.
float waterFilm(Surface surface) {
#ifdef DRY
  return 0.0;
#else
  const vec2 kFilmRoughness = vec2(0.75, 0.3);  // by eye: where the film starts, and where it is whole
  return shownWetness() * ramp(kFilmRoughness, surface.roughness);
#endif
}

// Fresnel reflectance head on, for refractive indices of 1.5 (putty) and 1.33 (water).
float f0Of(Surface surface) { return mix(0.04, 0.02, waterFilm(surface)); }

// The GGX lobe of putty or water, times NoL.
float specularLobe(Light light, vec3 N, vec3 V, float roughness, float f0) {
  const vec2 kWidening = vec2(0.003, 0.25);  // of alpha, by eye: always, and for each unit of Light.radius
  vec3 H = unitOrZero(light.L + V);
  float alpha = min(length(vec2(roughness * roughness + kWidening.x, kWidening.y * light.radius)), 1.0);
  float NoL = clamp01(dot(N, light.L));
  return D_GGX(alpha, clamp01(dot(N, H))) * V_SmithGGX(alpha, clamp01(dot(N, V)), NoL) *
         F_SchlickGrey(f0, clamp01(dot(V, H))) * NoL;
}

// The normal of the water, which drapes over tufts and single fibres. `wetFelt` of the gloss is on felt.
vec3 filmNormal(Surface surface, Felt felt, float wetFelt) {
  const float kTuftSlopes = 3.0;   // these two are by eye: added this many times again
  const float kFibreSlopes = 4.0;  // steep enough to break a light's reflection into specks all over the ball
  vec3 overFibres = cross(felt.T, surface.N) * (kFibreSlopes * (felt.exposure.x - 1.0));
  return unitOrZero(surface.bumped + (overFibres + kTuftSlopes * (surface.bumped - surface.N)) * wetFelt);
}

// The shading of the marks that the mat's fibres have pressed into the putty.
float imprintShading(Surface surface, float imprint, float NoL) {
  const vec2 kContrast = vec2(0.28, 0.12);      // by eye: under a grazing light, and one overhead
  const vec2 kMattRoughness = vec2(0.35, 0.6);  // by eye: a glossy part of a model has no marks
  return 1.0 + imprint * smoothstep(kMattRoughness.x, kMattRoughness.y, surface.roughness) * mix(kContrast.x, kContrast.y, clamp01(NoL));
}

// What the lights give putty, and the water on it and on the felt.
struct Gloss {
  vec3 irradiance;  // on putty
  vec3 specular;    // radiance
};

Gloss glossOf(Surface surface, Felt felt, float imprint, float wetFelt, float specularAlbedo, vec3 V) {
  const vec2 kSpecularFadeNoL = vec2(-0.125, 0.0);  // by eye: bumps must not mirror a light that has set
  Gloss gloss = Gloss(vec3(0.0), vec3(0.0));
#ifdef DRY
  vec3 N = surface.bumped;
  const int kGlossyLights = KEY_LIGHTS;
#else
  vec3 N = filmNormal(surface, felt, wetFelt);
  gloss.specular = specularAlbedo * hostReflection(reflect(-V, N), surface.roughness, hostAmbient(surface.bumped));
  const int kGlossyLights = LIGHT_COUNT;
#endif
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    if (wrappedNoL(surface, light) > 0.0) {
      float shadow = i == 0 ? surface.keyShadow.y : 1.0;
      float cosine = horizonFade(surface, light) * surfaceCosine(dot(surface.bumped, light.L), light.radius);
      float lobe = i < kGlossyLights ? ramp(kSpecularFadeNoL, dot(surface.N, light.L)) * specularLobe(light, N, V, surface.roughness, f0Of(surface))
                                     : cosine * (specularAlbedo / kPi);
      gloss.irradiance += light.irradiance * (shadow * cosine * imprintShading(surface, imprint, dot(N, light.L)));
      gloss.specular += light.irradiance * (shadow * lobe);
    }
  }
  return gloss;
}

// Self-shadowing by the bunches of a millimetre that the nap tile holds, as castShadows() does for tufts.
float bunchShadow(Surface surface, Fibres fibres) {
#if defined(HIGH) && LIGHT_COUNT > 0
  const float kReachMm = 0.3;               // these four are by eye; this is also the blur
  const float kAltitude = 0.15;             // of the layer that is read
  const vec2 kStrength = vec2(0.55, 0.2);   // under a grazing light, and a high one
  const float kMaxChange = 0.8;
  Light light = hostLight(0, surface.position);
  vec2 toward = vec2(dot(light.L, surface.napAxis), dot(light.L, cross(surface.napAxis, surface.N)));
  float lod = max(fibres.onFloor.z, napLod(kReachMm, 1.0));
  float layer = ceil(kAltitude * uNapSize.y);
  float here = textureLod(uNapLayers, vec3(fibres.onFloor.xy, layer), lod).r;
  float ahead = textureLod(uNapLayers, vec3(fibres.onFloor.xy + toward * (kReachMm / uMaterial.napTileMm), layer), lod).r;
  float strength = mix(kStrength.x, kStrength.y, clamp01(dot(surface.N, light.L) + light.radius));
  return 1.0 + clamp(WITH_SHADOWS * strength * (here - ahead), -kMaxChange, kMaxChange);
#else
  return 1.0;
#endif
}

// How much of the pixel the loft fills, where no ribbon draws it.
float loftCoverage(Surface surface, Fibres fibres) {
#ifdef ONLY_TERM
  return 0.0;
#else
  // The optical depth of a coverage c is -ln(1 - c), and the result 1 - exp(-depth): both as short series.
  float depth = surface.loft * (1.0 + 0.5 * surface.loft) * fibres.loftPath * (1.0 - loftShare());
  return bakedLoftCover() > 0.0 ? 1.0 - 1.0 / (1.0 + depth * (1.0 + depth * (0.5 + 0.3 * depth))) : 0.0;
#endif
}

// Loose fibres are drawn brighter than the felt, so the felt under them is darkened to conserve energy.
float loftCompensation(float coverage, float NoV) {
  const vec2 kStrength = vec2(1.4, 1.9);  // by eye, within the furnace test's bounds: at the outline, and face on
  return 1.0 / (1.0 + kFibreBoost * coverage * mix(kStrength.x, kStrength.y, NoV));
}

// Interreflection between the felt and the putty beside it. Plain factors, by eye.
const float kFeltInPuttyAmbient = 0.2;    // share of the putty's sky that is felt
const float kPuttyInBounce = 0.5;         // share of occluded light that bounces off putty
const vec2 kFeltOnPutty = vec2(0.4, 0.16);  // share of the felt's radiance that lights it: in shadow, and out of it
// These make the loft's map as bright as its ribbons. By eye, and held by the test of `standard` against `high`.
const float kRadianceOverDiffuse = 1.36;  // the felt's whole radiance against its diffuse lobe
const float kLoftSelfShadow = 0.97;
const float kLoftSky = 0.88;              // its mean sky visibility
const vec2 kLoftScatter = vec2(0.5, 0.47);  // a constant, and a factor of the exposure of the nap below

// Linear radiance, premultiplied by its opacity. `puttyShare` of the pixel is putty.
//
// The order of the work keeps it within a phone's 64 registers: few values may live across the gloss.
vec4 shade(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  float keyShadow = surface.keyShadow.x * bunchShadow(surface, fibres);
  float feltShare = max(1.0 - fibres.transmittance - puttyShare, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltShare, NoV);
  float loft = loftCoverage(surface, fibres);
  float alpha = 1.0 - fibres.transmittance * (1.0 - loft);

  float film = waterFilm(surface);
  float specularAlbedo = E_GGX(f0Of(surface), surface.roughness, NoV);
  float napWeight = feltShare * (1.0 - film * specularAlbedo) * loftCompensation(surface.loftOverhead, NoV);
  float glossWeight = termWeight(kTerms.specular) * (puttyShare + feltShare * film) * (1.0 - loft);
  float inkOrPutty = max(surface.putty, surface.ink);
  Gloss gloss = Gloss(vec3(0.0), vec3(0.0));
  float wetFelt = film * feltShare / max(feltShare + puttyShare, 1e-4);
  if (puttyShare + film > 0.0) gloss = glossOf(surface, felt, fibres.imprint, wetFelt, specularAlbedo, V);
  vec3 ambient = hostAmbient(surface.bumped);
#ifdef DRY
  gloss.specular += specularAlbedo * ambient;
#endif
  vec3 radiance = gloss.specular * glossWeight;

  FeltColors colors = colorsOf(surface, felt, NoV);
  vec3 visibility = multipleBounce(surface.visibility, mix(colors.deep, surface.albedo, kPuttyInBounce * surface.putty)) * (1.0 - loft);
  vec3 putty = visibility * surface.albedo * (puttyShare * (1.0 - specularAlbedo));
  radiance += putty * (gloss.irradiance * (termWeight(kTerms.diffuse) / kPi) +
                       ambient * mix(vec3(1.0), colors.deep, kFeltInPuttyAmbient) * termWeight(kTerms.ambient));

  FibreWeights loose = fibreWeights(mix(surface.albedo, surface.feltColor, inkOrPutty), NoV, kLoftSelfShadow * loft);
  radiance += fluoresce(ambient, colors.deep) * (loose.below + loose.above * (kLoftSky * kFibreFromSky));
  // The felt lights the loft and the putty. That light goes as the felt's own, so it rides on the felt's lobes.
  vec3 litByFelt = loose.below + putty * colors.deep * (termWeight(kTerms.diffuse) * mix(kFeltOnPutty.x, kFeltOnPutty.y, surface.keyShadow.y));

  LobeWeights lobes = lobeWeights(felt, colors, visibility * napWeight, NoV, ambient, radiance);
  lobes.diffuse += litByFelt * (kRadianceOverDiffuse / kPi);
  lobes.subsurface += litByFelt * (kRadianceOverDiffuse / kPi);
  lobes.loft = loose.above * (WITH_SCATTER * kFibreAlbedo * (kLoftScatter.x + kLoftScatter.y * felt.exposure.x));

  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    // The branch also parts each light's constants from the next one's, which Mali holds in registers.
    if (wrappedNoL(surface, light) > 0.0) {
      radiance += feltRadiance(lobes, colors.deep, felt, surface, light, i >= KEY_LIGHTS, i == 0 ? keyShadow : 1.0, V, NoV);
    }
  }
  return vec4(clamp(radiance, 0.0, kMaxRadiance), alpha);
}

// What the entry points call. A host that lights a pixel in several passes supplies its own, to keep the arguments.
#ifndef HOST_SHADES_PIXEL
vec4 shadePixel(Surface surface, Fibres fibres, float puttyShare, vec3 V) { return shade(surface, fibres, puttyShare, V); }
#endif
