// Shades one pixel. It combines the nap, the part of the loft that is not drawn as ribbons, the putty, and any water
// on them.
//
// Light.radius is the sine of a light's angular radius.
//
// HIGH selects the high quality, which adds self-shadowing. DRY compiles the water out. Only the first KEY_LIGHTS
// lights make highlights. Each WITH_ macro is a float: 1.0, or 0.0 to switch its effect off. ONLY_TERM shows one
// lighting term alone, for debugging.
#include "felt.glsl"
#include "host.glsl"

// Returns the coverage of the water film. Putty always has a specular surface, but felt has one only where a film of
// water bridges its fibres.
float waterFilm(Surface surface) {
#ifdef DRY
  return 0.0;
#else
  // The roughness at which the film starts (x) and is complete (y). Tuned by eye.
  const vec2 kFilmRoughness = vec2(0.75, 0.3);
  return currentWetness() * ramp(kFilmRoughness, surface.roughness);
#endif
}

// Returns the Fresnel reflectance at normal incidence, for refractive indices of 1.5 (putty) and 1.33 (water).
float f0Of(Surface surface) { return mix(0.04, 0.02, waterFilm(surface)); }

// Returns the GGX lobe of putty or water, times NoL. `f0` is the Fresnel reflectance at normal incidence.
float specularLobe(Light light, vec3 N, vec3 V, float roughness, float f0) {
  const float kAlphaBias = 0.003;      // A constant that is added to GGX's alpha. Tuned by eye.
  const float kAlphaPerRadius = 0.25;  // The widening of the lobe per unit of Light.radius. Tuned by eye.
  vec3 H = unitOrZero(light.L + V);
  float alpha = min(length(vec2(roughness * roughness + kAlphaBias, kAlphaPerRadius * light.radius)), 1.0);
  float NoL = clamp01(dot(N, light.L));
  return D_GGX(alpha, clamp01(dot(N, H))) * V_SmithGGX(alpha, clamp01(dot(N, V)), NoL) *
         F_SchlickGrey(f0, clamp01(dot(V, H))) * NoL;
}

// Returns the normal of the water film, which drapes over tufts and single fibres. `wetFelt` is the fraction of the
// pixel's specular reflection that comes from wet felt. The constants are tuned by eye.
vec3 filmNormal(Surface surface, Felt felt, float wetFelt) {
  // The tufts' slopes are added again this many times.
  const float kTuftSlopes = 3.0;
  // The fibres' slopes are steep enough to break a reflection into specks all over the ball.
  const float kFibreSlopes = 4.0;
  // felt.T is the fibres' direction, and felt.exposure.x is their sky visibility relative to the mean.
  vec3 overFibres = cross(felt.T, surface.N) * (kFibreSlopes * (felt.exposure.x - 1.0));
  return unitOrZero(surface.bumpedNormal + (overFibres + kTuftSlopes * (surface.bumpedNormal - surface.N)) * wetFelt);
}

// Returns a factor that shades the marks that the mat's fibres have pressed into the putty. `imprint` is their signed
// depth, which is 0 on average. The constants are tuned by eye.
float imprintShading(Surface surface, float imprint, float NoL) {
  // The contrast under a grazing light.
  const float kLowLightContrast = 0.2;
  // The contrast under an overhead light.
  const float kHighLightContrast = 0.06;
  // The marks fade in over this range, so a model's glossy parts have none.
  const vec2 kMattRoughness = vec2(0.35, 0.6);
  return 1.0 + imprint * smoothstep(kMattRoughness.x, kMattRoughness.y, surface.roughness) *
                   mix(kLowLightContrast, kHighLightContrast, clamp01(NoL));
}

// The lighting of the glossy surfaces, which are the putty and the water film.
struct Gloss {
  vec3 irradiance;  // The irradiance on the putty.
  vec3 specular;    // The specular radiance of the putty and the water.
};

// Sums the lights on the putty and the water. `imprint` is the signed depth of the fibres' marks in the putty,
// `wetFelt` is the fraction of the reflection that comes from wet felt, and `specularAlbedo` is the GGX lobe's
// directional albedo.
Gloss glossOf(Surface surface, Felt felt, float imprint, float wetFelt, float specularAlbedo, vec3 V) {
  // Stops bumps from reflecting a light that is below the horizon. Tuned by eye.
  const vec2 kSpecularFadeNoL = vec2(-0.125, 0.0);
  Gloss gloss = Gloss(vec3(0.0), vec3(0.0));
#ifdef DRY
  vec3 N = surface.bumpedNormal;
  // Only the first kGlossyLights lights get a GGX lobe. The rest reflect evenly in all directions.
  const int kGlossyLights = KEY_LIGHTS;
#else
  vec3 N = filmNormal(surface, felt, wetFelt);
  gloss.specular =
      specularAlbedo * hostReflection(reflect(-V, N), surface.roughness, hostAmbient(surface.bumpedNormal));
  const int kGlossyLights = LIGHT_COUNT;
#endif
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    // wrappedNoL() is positive wherever light can still wrap around to this point.
    if (wrappedNoL(surface, light) > 0.0) {
      float shadow = i == 0 ? surface.keyShadow.y : 1.0;
      // Putty is translucent, so light wraps around it as far as it does inside the felt.
      float cosine = horizonFade(surface, light) * subsurfaceCosine(dot(surface.bumpedNormal, light.L), light.radius);
      float lobe = i < kGlossyLights ? ramp(kSpecularFadeNoL, dot(surface.N, light.L)) *
                                           specularLobe(light, N, V, surface.roughness, f0Of(surface))
                                     : cosine * (specularAlbedo / kPi);
      gloss.irradiance += light.irradiance * (shadow * cosine * imprintShading(surface, imprint, dot(N, light.L)));
      gloss.specular += light.irradiance * (shadow * lobe);
    }
  }
  return gloss;
}

// Returns the first light's self-shadowing by the millimetre-sized bunches of fibres in the nap tile; its mean is 1.
// It compares the tile's coverage here with the coverage one step toward the light. castShadows() does the same job
// for the larger tufts in the maps. The constants are tuned by eye.
float bunchShadow(Surface surface, Fibres fibres) {
#if defined(HIGH) && LIGHT_COUNT > 0
  const float kStepMm = 0.3;             // The length of the step, which is also the filter width.
  const float kAltitude = 0.15;          // The altitude of the layer that is sampled, from 0 to 1.
  const float kLowLightStrength = 0.3;  // The strength under a grazing light.
  const float kHighLightStrength = 0.2;  // The strength under an overhead light.
  const float kMaxChange = 0.8;          // The maximum darkening or brightening.
  Light light = hostLight(0, surface.position);
  vec2 toward = vec2(dot(light.L, surface.napAxis), dot(light.L, cross(surface.napAxis, surface.N)));
  // floorUvLod holds the tile coordinates (xy) and the mip level (z) where the ray hit the floor. uNapSize.y is the
  // number of layers above the mat.
  float lod = max(fibres.floorUvLod.z, napLod(kStepMm, 1.0));
  float layer = ceil(kAltitude * uNapSize.y);
  // These are the layer's coverage at this point, and one step toward the light.
  float here = textureLod(uNapLayers, vec3(fibres.floorUvLod.xy, layer), lod).r;
  float ahead =
      textureLod(uNapLayers, vec3(fibres.floorUvLod.xy + toward * (kStepMm / uMaterial.napTileMm), layer), lod).r;
  float strength = mix(kLowLightStrength, kHighLightStrength, clamp01(dot(surface.N, light.L) + light.radius));
  return 1.0 + clamp(WITH_SHADOWS * strength * (here - ahead), -kMaxChange, kMaxChange);
#else
  return 1.0;
#endif
}

// Returns the fraction of the pixel that the loft covers, not counting the fibres that are drawn as ribbons.
float loftCoverage(Surface surface, Fibres fibres) {
#ifdef ONLY_TERM
  return 0.0;
#else
  // The optical depth of a coverage c is -ln(1 - c), and the result is 1 - exp(-depth). Short series approximate
  // both.
  // fibres.loftPath is the length of the ray's path through the loft, in loft thicknesses.
  float depth = surface.loft * (1.0 + 0.5 * surface.loft) * fibres.loftPath * (1.0 - loftRibbonFraction());
  return bakedLoftCover() > 0.0 ? 1.0 - 1.0 / (1.0 + depth * (1.0 + depth * (0.5 + 0.3 * depth))) : 0.0;
#endif
}

// Returns a factor that darkens the felt under a loft of this `coverage`. Loose fibres are drawn brighter than the
// felt, and this conserves energy. The constants are tuned by eye, so that a white ball stays white under uniform
// light.
float loftCompensation(float coverage, float NoV) {
  const float kEdgeOnStrength = 1.4;  // The strength of the darkening at the silhouette.
  const float kFaceOnStrength = 1.9;  // The strength where the surface faces the eye.
  // kFibreBoost is how much brighter than the felt a loose fibre is drawn, per unit of NoV.
  return 1.0 / (1.0 + kFibreBoost * coverage * mix(kEdgeOnStrength, kFaceOnStrength, NoV));
}

// These constants set the interreflection between the felt and the putty beside it. They are tuned by eye.
const float kFeltInPuttyAmbient = 0.12;  // The fraction of the putty's hemisphere that felt fills.
const float kPuttyInBounce = 0.5;        // The fraction of the occluded light that bounces off putty.
const float kFeltOnShadowedPutty = 0.4;  // The fraction of the felt's radiance that lights shadowed putty.
const float kFeltOnLitPutty = 0.1;       // The fraction of the felt's radiance that lights unshadowed putty.

// These constants make the loft equally bright whether its map or its ribbons draw it. They are tuned by eye,
// and the test that compares the `standard` and `high` qualities checks them.
const float kRadianceOverDiffuse = 1.5;      // The felt's total radiance, relative to its diffuse lobe.
const float kLoftSelfShadow = 0.97;          // The fraction of the light that the loft's self-shadowing leaves.
const float kLoftSky = 0.88;                 // The loft's mean sky visibility.
const float kLoftScatterBase = 0.58;         // The constant part of the loft's single scattering.
const float kLoftScatterPerExposure = 0.47;  // The part that follows the exposure of the nap below.

// Returns the pixel's linear radiance, premultiplied by its opacity. `puttyCoverage` is the fraction of the pixel that
// shows putty.
//
// The order of the statements keeps the shader within a phone's 64 registers: few values may stay live across the
// call to glossOf().
vec4 shade(Surface surface, Fibres fibres, float puttyCoverage, vec3 V) {
  // surface.keyShadow is the first light's shadow factor on felt (x) and on putty (y).
  float keyShadow = surface.keyShadow.x * bunchShadow(surface, fibres);
  float feltCoverage = max(1.0 - fibres.transmittance - puttyCoverage, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltCoverage, NoV);
  float loft = loftCoverage(surface, fibres);
  float alpha = 1.0 - fibres.transmittance * (1.0 - loft);

  float film = waterFilm(surface);
  float specularAlbedo = E_GGX(f0Of(surface), surface.roughness, NoV);
  // `napWeight` scales the light that the nap reflects, and `glossWeight` scales the reflections in putty and water.
  float napWeight = feltCoverage * (1.0 - film * specularAlbedo) * loftCompensation(surface.loftOverhead, NoV);
  // termWeight() is 1 unless ONLY_TERM hides that term.
  float glossWeight = termWeight(kTerms.specular) * (puttyCoverage + feltCoverage * film) * (1.0 - loft);
  float inkOrPutty = max(surface.putty, surface.ink);
  Gloss gloss = Gloss(vec3(0.0), vec3(0.0));
  float wetFelt = film * feltCoverage / max(feltCoverage + puttyCoverage, 1e-4);
  if (puttyCoverage + film > 0.0) gloss = glossOf(surface, felt, fibres.imprint, wetFelt, specularAlbedo, V);
  vec3 ambient = hostAmbient(surface.bumpedNormal);
#ifdef DRY
  gloss.specular += specularAlbedo * ambient;
#endif
  vec3 radiance = gloss.specular * glossWeight;

  // colors.deep is the colour of light that has scattered inside the felt.
  FeltColors colors = colorsOf(surface, felt, NoV);
  vec3 visibility =
      multipleBounce(surface.visibility, mix(colors.deep, surface.albedo, kPuttyInBounce * surface.putty)) *
      (1.0 - loft);
  // This colour multiplies the light that falls on the visible putty.
  vec3 putty = visibility * surface.albedo * (puttyCoverage * (1.0 - specularAlbedo));
  radiance += putty * (gloss.irradiance * (termWeight(kTerms.diffuse) / kPi) +
                       ambient * mix(vec3(1.0), colors.deep, kFeltInPuttyAmbient) * termWeight(kTerms.ambient));

  // These colours multiply the light that the loft receives from the felt (`below`) and from the sky (`above`).
  FibreWeights loose = fibreWeights(mix(surface.albedo, surface.feltColor, inkOrPutty), NoV, kLoftSelfShadow * loft);
  radiance += fluoresce(ambient, colors.deep) * (loose.below + loose.above * (kLoftSky * kFibreFromSky));
  // The felt lights the loft and the putty. That light varies with direction as the felt's own light does, so it is
  // added to the weights of the felt's lobes.
  vec3 litByFelt =
      loose.below + putty * colors.deep *
                        (termWeight(kTerms.diffuse) * mix(kFeltOnShadowedPutty, kFeltOnLitPutty, surface.keyShadow.y));

  LobeWeights lobes = lobeWeights(felt, colors, visibility * napWeight, NoV, ambient, radiance);
  lobes.diffuse += litByFelt * (kRadianceOverDiffuse / kPi);
  lobes.subsurface += litByFelt * (kRadianceOverDiffuse / kPi);
  lobes.loft =
      loose.above * (WITH_SCATTER * kFibreAlbedo * (kLoftScatterBase + kLoftScatterPerExposure * felt.exposure.x));

  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    // The branch also separates one light's uniforms from the next light's. Mali's compiler would otherwise hold them
    // all in registers.
    if (wrappedNoL(surface, light) > 0.0) {
      radiance +=
          feltRadiance(lobes, colors.deep, felt, surface, light, i >= KEY_LIGHTS, i == 0 ? keyShadow : 1.0, V, NoV);
    }
  }
  return vec4(clamp(radiance, 0.0, kMaxRadiance), alpha);
}

// The entry points call this function. A host that lights a pixel in several passes defines HOST_SHADES_PIXEL and
// supplies its own version, which saves the arguments for later calls to shade().
#ifndef HOST_SHADES_PIXEL
vec4 shadePixel(Surface surface, Fibres fibres, float puttyCoverage, vec3 V) {
  return shade(surface, fibres, puttyCoverage, V);
}
#endif
