// Computes the light that the nap's visible fibres reflect. The lobes are layered: each gets only the light that the
// lobes above it did not reflect, so white felt reflects all of its light and no more. brdf.glsl has the published
// models. The terms here are our own, and docs/shading.md says what each one is for.
//
// Light.radius is the sine of a light's angular radius.
//
// Each WITH_ macro is a float: 1.0, or 0.0 to switch its effect off. Only the first KEY_LIGHTS lights make highlights.
#include "fibre.glsl"
#include "nap.glsl"
#include "surface.glsl"

// The fibres that one pixel sees, averaged into one material.
struct Felt {
  // The fibres' dominant direction.
  vec3 T;
  // The fraction of the lit fibres that runs along T.
  float aligned;
  // Sky visibility relative to the mean: above 1 on top of the nap, and below 1 in its gaps. x counts all the visible
  // fibres, and y only the topmost ones.
  vec2 exposure;
  // The fraction that has the felt's own colour, rather than that of the ink or putty below.
  float feltColorWeight;
};

// Averages the sums in `fibres`. `coverage` is the fraction of the pixel that the fibres cover.
Felt feltOf(Surface surface, Fibres fibres, float coverage, float NoV) {
  // Fibres tilt this many times as much as the lumps under them, which breaks up glints. Tuned by eye.
  const float kTiltOverLumps = 4.0;
  // Toward the silhouette, the top fibres hide the gaps between them, so a matted nap looks smoother. This is the
  // fraction of its contrast that remains there. Tuned by eye.
  const float kEdgeOnContrast = 0.25;
  // fibres.sky, fibres.direction and fibres.aboveInk (the fibres too high to be printed) are sums weighted by coverage.
  float perCoverage = 1.0 / max(coverage, 1e-4);
  vec2 mean = meanSky(NoV);
  float contrast = mix(kEdgeOnContrast, 1.0, min(NoV * NoV + uMaterial.napUpright, 1.0));
  vec2 sky = mix(mean, fibres.sky * perCoverage, WITH_DEPTH * contrast * (1.0 - spinAveraging(surface.N)));
  // Over a print, some fibres carry no ink: currentLooseFibres() is their fraction, which grows with wear.
  float feltColorWeight = max(surface.putty, surface.ink * currentLooseFibres() * fibres.aboveInk * perCoverage);
  // Directions are summed as double angles, which have no sign. This is the mean direction in the nap tile's axes.
  vec2 inTile = halfAngle(fibres.direction);
  vec3 planarT = unitOrZero((inTile.x + 1e-6) * surface.napAxis + inTile.y * cross(surface.napAxis, surface.N));
  // napUpright is the sine of the fibres' elevation: 0 where they lie flat, and 1 where they stand upright.
  float rise = uMaterial.napUpright - kTiltOverLumps * dot(planarT, surface.bumpedNormal);
  vec3 T = unitOrZero(planarT * sineOf(uMaterial.napUpright) + surface.N * rise);
  return Felt(T, WITH_DEPTH * clamp01(length(fibres.direction) / max(fibres.sky.y, 1e-5)), sky / mean, feltColorWeight);
}

// Returns the colour of a fibre whose sky visibility is `sky`. Light from deeper fibres has crossed more dye, so it
// is more saturated (Beer-Lambert absorption).
vec3 depthColor(vec3 albedo, float sky) {
  const float kDepthPerSky = 0.85;  // The change in the albedo's exponent per unit of sky visibility. Tuned by eye.
  // Blue light is absorbed near the top, so deep fibres fluoresce less, and look golden. This is the relative change
  // in green per unit of sky visibility. Tuned by eye.
  const float kGreenPerSky = 0.25;
  // sqrt(albedo) (1 - albedo) approximates the slope of albedo^depth. The bound keeps the deepest fibres' colour
  // positive.
  // napMeanLight.x is the nap's mean sky visibility, and depthTint is the strength of this effect.
  float mean = max(uMaterial.napMeanLight.x, 0.01);
  vec3 slope = kDepthPerSky * sqrt(albedo) * (1.0 - albedo);
  slope.g += kGreenPerSky * fluorescenceOf(albedo) * albedo.g;
  slope = min(uMaterial.depthTint * slope, albedo * (0.95 / mean));
  return min(albedo + slope * (sky - mean), 1.0);
}

// The two colours that the felt's lobes are tinted with.
struct FeltColors {
  vec3 deep;  // The colour of light that has scattered inside the felt.
  vec3 pale;  // The colour of light that has only grazed a fibre.
};

// Returns the colours of the fibres that the pixel sees.
FeltColors colorsOf(Surface surface, Felt felt, float NoV) {
  const float kSkyLostToLoft = 0.7;  // The sky visibility that the nap loses per unit of loft coverage. Tuned by eye.
  vec3 albedo = clamp(mix(surface.albedo, surface.feltColor, felt.feltColorWeight), 1e-3, 1.0);
  vec3 deep = depthColor(albedo, felt.exposure.x * meanSky(NoV).x - kSkyLostToLoft * meanLoftCover());
  // Toward the silhouette, light leaves after crossing fewer fibres, so it is paler.
  float rim = uExtras.rimPaleness * square(1.0 - NoV) * (1.0 - NoV) * clamp01(uMaterial.depthTint);
  vec3 pale = paleOf(albedo);
  return FeltColors(mix(deep, pale, rim), pale);
}

// The widths of the wrap lighting, in units of NoL. They are tuned by eye.
const float kSurfaceWrapWidth = 0.09;        // The width for light that reaches the visible fibres directly.
const float kSurfaceWrapPerRadius = 0.8;     // The growth of the surface width with Light.radius.
const float kSubsurfaceWrapWidth = 0.37;     // The width for light that travels inside the felt.
const float kSubsurfaceWrapPerRadius = 0.5;  // The growth of the subsurface width with Light.radius.
const float kMinWrap = 0.01;                 // Keeps the width, which is a divisor, above 0.

// Returns the wrapped NoL for light that reaches the fibres directly. `radius` is the sine of the light's angular
// radius.
float surfaceCosine(float NoL, float radius) {
  // WITH_BLEED switches the subsurface light that wraps past the terminator.
  return softCosine(NoL, kMinWrap + kSurfaceWrapWidth * WITH_BLEED + kSurfaceWrapPerRadius * radius);
}

// Returns the more widely wrapped NoL for light that travels inside the felt.
float subsurfaceCosine(float NoL, float radius) {
  return softCosine(NoL, kMinWrap + mix(kSurfaceWrapPerRadius * radius,
                                        kSubsurfaceWrapWidth + kSubsurfaceWrapPerRadius * radius, WITH_BLEED));
}

// Returns NoL, offset so that it is 0 where wrapped light ends. A light can be skipped where this is 0 or less.
float wrappedNoL(Surface surface, Light light) { return dot(surface.N, light.L) + kSubsurfaceWrapWidth + light.radius; }

// Returns a factor that fades every term to 0 where wrappedNoL() reaches 0, whatever the bumped normal is.
float horizonFade(Surface surface, Light light) {
  const float kFadeNoL = 0.167;  // The width of the fade, in NoL. Tuned by eye.
  return clamp01(wrappedNoL(surface, light) / kFadeNoL);
}

// Micro-shadowing. Each contrast says how strongly a lobe follows the fibres' exposure, from 0 to 1. All of these
// constants are tuned by eye.
const float kAmbientContrast = 0.3;  // The contrast of the ambient term.
// The contrast of the diffuse and subsurface lobes. A grazing light (x) reaches only the top fibres, whereas an
// overhead light (y) reaches the gaps too.
const vec2 kDiffuseContrast = vec2(0.42, 0.1);
// The contrast of sheen and single scattering.
const float kGrazingContrast = 0.38;
// The weight of the topmost fibres' exposure in sheen and single scattering.
const float kTopFibreBias = 0.7;
// The strength of cast shadows on the diffuse lobe; multiple scattering fills the rest.
const float kShadowOnDiffuse = 0.7;
// The fraction of the shadowed diffuse light that returns as subsurface light.
const float kShadowRefill = 0.7;

// Returns the fraction of the visible fibres that the light reaches too (the Lommel-Seeliger law). `cosine` is the
// wrapped NoL. The small constant avoids 0/0 at the silhouette.
float singleScattering(float cosine, float NoV) { return cosine / (cosine + NoV + 0.02); }

// Returns the extra light on the highest fibres, which a small light still reaches at the terminator. The constants
// are tuned by eye.
float litTips(Felt felt, Surface surface, Light light) {
  const float kStrength = 0.2;        // The light added per unit of exposure above kMinExposure.
  const float kHalfBandNoL = 0.25;    // Half the width of the lit band around the terminator.
  const float kMaxLightRadius = 0.5;  // The Light.radius at which the effect vanishes.
  const float kMinExposure = 1.3;     // Only fibres with a higher exposure are lit.
  float band = 1.0 - light.radius / kMaxLightRadius - square((dot(surface.N, light.L) + light.radius) / kHalfBandNoL);
  return kStrength * clamp01(band) * max(felt.exposure.y - kMinExposure, 0.0);
}

// Returns the back light that shines straight through the nap at the silhouette, where the nap is thin. The constants
// are tuned by eye.
float rimTransmission(Felt felt, float VoL, float NoV) {
  const float kStrength = 0.5;  // The fraction of a light straight behind that comes through at the silhouette.
  const float kRimNoV = 0.286;  // The NoV at which the effect vanishes.
  return kStrength * square(square(clamp01(-VoL)) * clamp01(1.0 - NoV / kRimNoV)) * felt.exposure.y;
}

// Returns the Kajiya-Kay highlight of the aligned fibres, blended with its mean over the unaligned ones.
// `planarSumSquared` is the squared length of L + V projected onto the surface.
float fibreHighlight(Felt felt, vec3 L, vec3 V, float planarSumSquared) {
  return mix(P_KajiyaKayMean(max(planarSumSquared, 0.0), uMaterial.highlightExponent),
             P_KajiyaKay(dot(felt.T, L), dot(felt.T, V), uMaterial.highlightExponent), felt.aligned);
}

// Returns the single scattering of the loft, whose fibres stand clear of the felt and so are lit past the terminator.
// `radius` is the sine of the light's angular radius. The constants are tuned by eye.
float loftScattering(float NoL, float VoL, float radius) {
  const float kHorizonDip = 0.14;        // How far the terminator is shifted, in NoL, and also its width.
  const float kSoftnessPerRadius = 1.5;  // The growth of the terminator's width with Light.radius.
  return clamp01(0.5 + (NoL + kHorizonDip) / (kHorizonDip + kSoftnessPerRadius * radius)) * P_Loose(VoL);
}

// An identifier for each term of the radiance. To see one term alone, define ONLY_TERM as its field's name.
struct Terms {
  float diffuse;    // The diffuse and subsurface light.
  float scatter;    // Single scattering by the fibres.
  float highlight;  // The fibres' specular highlights.
  float sheen;      // The glow at grazing angles.
  float specular;   // The reflections in putty and water.
  float ambient;    // The light from the environment.
};

// The numbers are arbitrary, and only have to differ.
const Terms kTerms = Terms(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);

// Returns 0 for a term that ONLY_TERM hides, and otherwise 1.
float termWeight(float term) {
#ifdef ONLY_TERM
  return term == kTerms.ONLY_TERM ? 1.0 : 0.0;
#else
  return 1.0;
#endif
}

// The colour that multiplies each lobe. These are computed before the loop over the lights, so that few other values
// have to stay in registers during the loop.
struct LobeWeights {
  vec3 diffuse;          // The single-scattering lobe of the EON (energy-preserving Oren-Nayar) diffuse model.
  vec3 diffuseMultiple;  // The multiple-scattering lobe of the EON diffuse model.
  vec3 subsurface;       // The light that travels inside the felt, and wraps past the terminator.
  vec3 scatter;          // The light that one fibre scatters, apart from its highlight.
  vec3 highlight;        // The fibres' Kajiya-Kay highlight.
  vec3 sheen;            // The glow at grazing angles.
  vec3 loft;             // The part of the loft that is not drawn as ribbons. shade() sets this field.
};

// Returns the nap's lobe weights, and adds its ambient term to `radiance`. `weight` is the nap's coverage of the
// pixel times the fraction of the light that reaches it.
LobeWeights lobeWeights(Felt felt, FeltColors colors, vec3 weight, float NoV, vec3 ambient, inout vec3 radiance) {
  const float kDarkestHighlight = 0.06;  // Below this albedo, highlights darken along with the felt. Tuned by eye.
  const float kWhiteHighlight = 0.4;     // The fraction of a highlight that never enters the fibre. Tuned by eye.
  // This is the fraction of the light that the sheen passes on to the lobes below it.
  float underSheen = 1.0 - min(WITH_SHEEN * currentSheen() * E_Sheen(uMaterial.sheenAlbedo, NoV), 1.0);
  // This is the strength of single scattering, and `glossy` is the fraction of it that forms highlights.
  float scatters = WITH_SCATTER * currentScatter();
  // This is the fraction of the light that leaves after scattering once.
  float singleAlbedo = scatters * E_SingleScatter(NoV);
  float glossy = WITH_HIGHLIGHT * uMaterial.highlight;
  vec3 deepWeight = weight * colors.deep;
  vec3 highlight = weight * mix(colors.pale / max(maxOf(colors.pale), kDarkestHighlight), vec3(1.0), kWhiteHighlight);
  vec3 sheen = weight * 0.5 * (colors.deep + colors.pale);
  vec3 albedo = mix(sheen, mix(deepWeight, highlight, singleAlbedo * glossy), underSheen);
  radiance += albedo * fluoresce(ambient, colors.deep) *
              (termWeight(kTerms.ambient) * mix(1.0, felt.exposure.x, kAmbientContrast));

  LobeWeights lobes;
  float diffuse = termWeight(kTerms.diffuse) * underSheen * (1.0 - singleAlbedo) / kPi;
  lobes.highlight = highlight * (termWeight(kTerms.highlight) * scatters * underSheen * glossy);
  lobes.sheen = sheen * (termWeight(kTerms.sheen) * WITH_SHEEN * currentSheen());
  lobes.diffuseMultiple = weight * rhoMultiple_EON(colors.deep, uMaterial.diffuseRoughness) * diffuse;
  lobes.scatter = deepWeight * (termWeight(kTerms.scatter) * scatters * underSheen * (1.0 - glossy));
  lobes.diffuse = deepWeight * diffuse;
  lobes.subsurface = lobes.diffuse * fluoresce(colors.deep, colors.deep);  // This light crosses the dye twice.
  lobes.loft = vec3(0.0);
  return lobes;
}

// Returns the radiance that the nap reflects from one light. `color` is the felt's colour, `isFill` is true for a
// light beyond KEY_LIGHTS, and `shadow` is a self-shadowing factor whose mean is 1.
vec3 feltRadiance(LobeWeights lobes, vec3 color, Felt felt, Surface surface, Light light, bool isFill, float shadow,
                  vec3 V, float NoV) {
  float VoL = dot(V, light.L);
  float NoL = dot(surface.bumpedNormal, light.L);
  float sumSquared = 2.0 + 2.0 * VoL;  // The squared length of L + V.
  float sumAlongNormal = NoL + dot(surface.bumpedNormal, V);
  // A fill light's highlights would be lost among the key light's, so they are spread evenly over the sphere.
  float highlight =
      felt.exposure.y *
      (isFill ? 0.25 / kPi : fibreHighlight(felt, light.L, V, sumSquared - sumAlongNormal * sumAlongNormal));
  float NoH = sumAlongNormal * inversesqrt(max(sumSquared, 1e-6));  // L + V is zero when the light is straight behind.
  // `cosine` is NoL with a narrow wrap, for direct light. `wrapped`, below, has the wide wrap of subsurface light.
  float cosine = surfaceCosine(NoL, light.radius);
  float microShadow = mix(1.0, mix(felt.exposure.x, felt.exposure.y, kTopFibreBias), kGrazingContrast);
  float sheen = D_Charlie(uMaterial.sheenRoughness, NoH) * V_Ashikhmin(NoV, cosine) * cosine * microShadow;
  float loft = loftScattering(NoL, VoL, light.radius);

  float wrapped = subsurfaceCosine(NoL, light.radius);
  // `single` is the fraction of the visible fibres that is lit, and `scatter` is the light that they send to the eye.
  float single = (singleScattering(wrapped, NoV) + (isFill ? 0.0 : litTips(felt, surface, light))) * shadow;
  float scatter = single * microShadow * P_Fibre(VoL) + rimTransmission(felt, VoL, NoV);
  highlight *= single;

  float exposed = mix(1.0, felt.exposure.x, mix(kDiffuseContrast.x, kDiffuseContrast.y, cosine));
  float visibility = exposed * mix(1.0, shadow, kShadowOnDiffuse);
  vec2 diffuse = f_EON(uMaterial.diffuseRoughness, clamp01(NoL), NoV, VoL) * (cosine * visibility);
  float subsurface = (wrapped - cosine) * exposed + kShadowRefill * cosine * (1.0 - visibility);

  vec3 fluorescent =
      lobes.diffuse * diffuse.x + lobes.subsurface * subsurface + lobes.scatter * scatter + lobes.loft * loft;
  vec3 nonFluorescent = lobes.diffuseMultiple * diffuse.y + lobes.highlight * highlight + lobes.sheen * sheen;
  return (fluorescent * fluoresce(light.irradiance, color) + nonFluorescent * light.irradiance) *
         horizonFade(surface, light);
}
