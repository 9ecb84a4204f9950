// How the nap's fibres that a pixel sees reflect light. Each lobe takes its albedo from the light left
// for those under it, so white felt reflects all that it gets and no more. brdf.glsl has the published
// models; the terms here are our own, and docs/shading.md says what each one is for.
#include "fibre.glsl"
#include "nap.glsl"
#include "surface.glsl"

// Those fibres, as one material.
struct Felt {
  vec3 T;         // their main direction
  float aligned;  // how much of their lit part runs that way
  vec2 exposure;  // against the mean, so above 1 on top fibres and below it in gaps; y counts the topmost alone
  float undyed;   // share of them that has the felt's own colour, and not that of the ink or putty under them
};

// `coverage` of the pixel is fibres.
Felt feltOf(Surface surface, Fibres fibres, float coverage, float NoV) {
  const float kTiltOverLumps = 4.0;  // by eye: fibres tilt this many times as much as lumps do, which breaks up glints
  float perCoverage = 1.0 / max(coverage, 1e-4);
  vec2 mean = meanSky(NoV);
  vec2 sky = mix(mean, fibres.sky * perCoverage, WITH_DEPTH * (1.0 - evenShare(surface.N)));
  float undyed = max(surface.putty, surface.ink * shownLooseFibres() * fibres.aboveInk * perCoverage);
  vec2 inTile = halfAngle(fibres.direction);
  vec3 flatT = unitOrZero((inTile.x + 1e-6) * surface.napAxis + inTile.y * cross(surface.napAxis, surface.N));
  float rise = uMaterial.napUpright - kTiltOverLumps * dot(flatT, surface.bumped);
  vec3 T = unitOrZero(flatT * sineOf(uMaterial.napUpright) + surface.N * rise);
  return Felt(T, WITH_DEPTH * clamp01(length(fibres.direction) / max(fibres.sky.y, 1e-5)), sky / mean, undyed);
}

// Beer-Lambert absorption: light from deeper fibres has crossed more dye. `sky` is a fibre's sky visibility.
vec3 depthColor(vec3 albedo, float sky) {
  const float kDepthPerSky = 0.85;  // by eye: the change in depth, as an exponent of the albedo
  // sqrt(albedo) (1 - albedo) is close to the slope of albedo^depth; the bound keeps the deepest positive.
  float mean = max(uMaterial.napMeanLight.x, 0.01);
  vec3 slope = min(kDepthPerSky * uMaterial.depthTint * sqrt(albedo) * (1.0 - albedo), albedo * (0.95 / mean));
  return min(albedo + slope * (sky - mean), 1.0);
}

struct FeltColors {
  vec3 deep;
  vec3 pale;  // of light that has only grazed a fibre
};

FeltColors colorsOf(Surface surface, Felt felt, float NoV) {
  const float kSkyLostToLoft = 0.7;  // by eye, for each unit of its coverage: the nap lies deeper under a loft
  vec3 albedo = clamp(mix(surface.albedo, surface.feltColor, felt.undyed), 1e-3, 1.0);
  vec3 deep = depthColor(albedo, felt.exposure.x * meanSky(NoV).x - kSkyLostToLoft * meanLoftCover());
  // Toward the outline, light leaves after fewer fibres.
  float rim = uExtras.rimPaleness * square(1.0 - NoV) * (1.0 - NoV) * clamp01(uMaterial.depthTint);
  vec3 pale = paleOf(albedo);
  return FeltColors(mix(deep, pale, rim), pale);
}

// Wrap lighting, by eye. Each is a width in NoL, and how much that grows with Light.radius.
const vec2 kSurfaceWrap = vec2(0.09, 0.8);     // of light that reaches the visible fibres directly
const vec2 kSubsurfaceWrap = vec2(0.37, 0.5);  // and of light that travels inside the felt
const float kMinWrap = 0.01;

float surfaceCosine(float NoL, float radius) {
  return softCosine(NoL, kMinWrap + kSurfaceWrap.x * WITH_BLEED + kSurfaceWrap.y * radius);
}

float subsurfaceCosine(float NoL, float radius) {
  return softCosine(NoL, kMinWrap + mix(kSurfaceWrap.y * radius, kSubsurfaceWrap.x + kSubsurfaceWrap.y * radius, WITH_BLEED));
}

// NoL, measured from where even wrapped light ends. At 0 and below, the light can be skipped.
float wrappedNoL(Surface surface, Light light) { return dot(surface.N, light.L) + kSubsurfaceWrap.x + light.radius; }

// Brings every term to 0 there, whatever the bumped normal says.
float horizonFade(Surface surface, Light light) {
  const float kFadeNoL = 0.167;  // by eye
  return clamp01(wrappedNoL(surface, light) / kFadeNoL);
}

// Micro-shadowing: how strongly each lobe follows the fibres' exposure, from 0 to 1. By eye.
const float kAmbientContrast = 0.19;
const float kDiffuseContrast = 0.08;
const float kGrazingContrast = 0.38;  // of sheen and single scattering,
const float kTopFibreBias = 0.7;     // which follow the topmost fibres' exposure by this much
const float kShadowOnDiffuse = 0.7;  // multiple scattering fills the rest of a cast shadow
const float kShadowRefill = 0.7;     // share of the diffuse light lost to both that comes back as subsurface light

// Single scattering (Lommel and Seeliger): of the fibres that the eye sees, the share that the light reaches too.
float singleScattering(float cosine, float NoV) { return cosine / (cosine + NoV + 0.02); }  // 0/0 at the rim

// Under a small light, the highest fibres stay lit where the felt beneath them has gone dark.
float litTips(Felt felt, Surface surface, Light light) {
  const float kStrength = 0.2;       // these four are by eye
  const float kHalfBandNoL = 0.25;   // about the terminator
  const float kWidestLight = 0.5;    // as Light.radius
  const float kMinExposure = 1.3;
  float band = 1.0 - light.radius / kWidestLight - square((dot(surface.N, light.L) + light.radius) / kHalfBandNoL);
  return kStrength * clamp01(band) * max(felt.exposure.y - kMinExposure, 0.0);
}

// At the outline the nap is thin enough for light from behind to shine straight through it.
float rimTransmission(Felt felt, float VoL, float NoV) {
  const float kStrength = 0.5;  // these two are by eye
  const float kRimNoV = 0.286;
  return kStrength * square(square(clamp01(-VoL)) * clamp01(1.0 - NoV / kRimNoV)) * felt.exposure.y;
}

// Kajiya and Kay's cone about the fibres that are aligned, and its mean over those that are not.
float fibreHighlight(Felt felt, vec3 L, vec3 V, float flatSquared) {
  return mix(P_KajiyaKayMean(max(flatSquared, 0.0), uMaterial.highlightExponent),
             P_KajiyaKay(dot(felt.T, L), dot(felt.T, V), uMaterial.highlightExponent), felt.aligned);
}

// Single scattering by the loft, whose fibres stand clear of the felt and so are lit past the terminator.
float loftScattering(float NoL, float VoL, float radius) {
  const float kHorizonDip = 0.14;        // by eye, in NoL; also the width of its terminator,
  const float kSoftnessPerRadius = 1.5;  // which a wide light adds to
  return clamp01(0.5 + (NoL + kHorizonDip) / (kHorizonDip + kSoftnessPerRadius * radius)) * P_Loose(VoL);
}

// A number for each term of the radiance. Define ONLY_TERM as one of them to see it alone.
struct Terms {
  float diffuse;
  float scatter;
  float highlight;
  float sheen;
  float specular;
  float ambient;
};

const Terms kTerms = Terms(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);

float termWeight(float term) {
#ifdef ONLY_TERM
  return term == kTerms.ONLY_TERM ? 1.0 : 0.0;
#else
  return 1.0;
#endif
}

// The colour that multiplies each lobe. These are settled before the lights are visited, so that
// little else has to be kept in registers meanwhile.
struct LobeWeights {
  vec3 diffuse;
  vec3 diffuseMultiple;  // EON's multiple scattering
  vec3 subsurface;
  vec3 scatter;
  vec3 highlight;
  vec3 sheen;
  vec3 loft;  // where no ribbon draws it; shade() sets this
};

// `weight` is the share of the pixel, and of the light, that the nap has. Adds its ambient term to `radiance`.
LobeWeights lobeWeights(Felt felt, FeltColors colors, vec3 weight, float NoV, vec3 ambient, inout vec3 radiance) {
  const float kDarkestHighlight = 0.12;  // an albedo, by eye: below it, highlights dim with the dye
  float underSheen = 1.0 - min(WITH_SHEEN * shownSheen() * E_Sheen(uMaterial.sheenAlbedo, NoV), 1.0);
  float scatters = WITH_SCATTER * shownScatter();
  float singleAlbedo = scatters * E_SingleScatter(NoV);
  float glossy = WITH_HIGHLIGHT * uMaterial.highlight;
  vec3 dyed = weight * colors.deep;
  vec3 highlight = weight * colors.pale / max(maxOf(colors.pale), kDarkestHighlight);
  vec3 sheen = weight * 0.5 * (colors.deep + colors.pale);
  vec3 albedo = mix(sheen, mix(dyed, highlight, singleAlbedo * glossy), underSheen);
  radiance += albedo * fluoresce(ambient, colors.deep) * (termWeight(kTerms.ambient) * mix(1.0, felt.exposure.x, kAmbientContrast));

  LobeWeights lobes;
  float diffuse = termWeight(kTerms.diffuse) * underSheen * (1.0 - singleAlbedo) / kPi;
  lobes.highlight = highlight * (termWeight(kTerms.highlight) * scatters * underSheen * glossy);
  lobes.sheen = sheen * (termWeight(kTerms.sheen) * WITH_SHEEN * shownSheen());
  lobes.diffuseMultiple = weight * rhoMultiple_EON(colors.deep, uMaterial.diffuseRoughness) * diffuse;
  lobes.scatter = dyed * (termWeight(kTerms.scatter) * scatters * underSheen * (1.0 - glossy));
  lobes.diffuse = dyed * diffuse;
  lobes.subsurface = lobes.diffuse * fluoresce(colors.deep, colors.deep);  // it crosses the dye twice
  lobes.loft = vec3(0.0);
  return lobes;
}

// The radiance from one light. `color` is the felt's, and `shadow` is 1 on average.
vec3 feltRadiance(LobeWeights lobes, vec3 color, Felt felt, Surface surface, Light light, bool isFill, float shadow, vec3 V, float NoV) {
  float VoL = dot(V, light.L);
  float NoL = dot(surface.bumped, light.L);
  float sumSquared = 2.0 + 2.0 * VoL;  // of L + V
  float sumUp = NoL + dot(surface.bumped, V);
  // A fill light's highlights are lost among the key's, so they are spread evenly over the sphere.
  float highlight = felt.exposure.y * (isFill ? 0.25 / kPi : fibreHighlight(felt, light.L, V, sumSquared - sumUp * sumUp));
  float NoH = sumUp * inversesqrt(max(sumSquared, 1e-6));  // zero with the light straight behind
  float cosine = surfaceCosine(NoL, light.radius);
  float microShadow = mix(1.0, mix(felt.exposure.x, felt.exposure.y, kTopFibreBias), kGrazingContrast);
  float sheen = D_Charlie(uMaterial.sheenRoughness, NoH) * V_Ashikhmin(NoV, cosine) * cosine * microShadow;
  float loft = loftScattering(NoL, VoL, light.radius);

  float wrapped = subsurfaceCosine(NoL, light.radius);
  float single = (singleScattering(wrapped, NoV) + (isFill ? 0.0 : litTips(felt, surface, light))) * shadow;
  float scatter = single * microShadow * P_Fibre(VoL) + rimTransmission(felt, VoL, NoV);
  highlight *= single;

  float visibility = mix(1.0, felt.exposure.x, kDiffuseContrast) * mix(1.0, shadow, kShadowOnDiffuse);
  vec2 diffuse = f_EON(uMaterial.diffuseRoughness, clamp01(NoL), NoV, VoL) * (cosine * visibility);
  float subsurface = wrapped - cosine + kShadowRefill * cosine * (1.0 - visibility);

  vec3 fluorescent = lobes.diffuse * diffuse.x + lobes.subsurface * subsurface + lobes.scatter * scatter + lobes.loft * loft;
  vec3 plain = lobes.diffuseMultiple * diffuse.y + lobes.highlight * highlight + lobes.sheen * sheen;
  return (fluorescent * fluoresce(light.irradiance, color) + plain * light.irradiance) * horizonFade(surface, light);
}
