// How the fibres that a pixel sees reflect light. Each lobe takes its albedo from the light left
// for those under it, so white felt reflects all that it gets and no more.
#include "fibre.glsl"
#include "nap.glsl"
#include "surface.glsl"

// Those fibres, as one material.
struct Felt {
  vec3 T;         // their main direction
  float aligned;  // how much of their lit part runs that way
  vec2 lit;       // Fibres.light against its mean: above 1 on top fibres, below it in gaps
  float bare;     // share of them that has the felt's own colour, and not the map's
};

struct FeltColors {
  vec3 deep;
  vec3 pale;  // of light that has only grazed a fibre
};

// Beer-Lambert: light from deeper fibres has crossed more dye. `sky` is a fibre's sky visibility.
vec3 depthColor(vec3 albedo, float sky) {
  // sqrt(albedo) (1 - albedo) is close to the slope of albedo^depth; the bound keeps the deepest positive.
  float facing = max(uMaterial.napMeanLight.x, 0.01);
  vec3 slope = min(0.85 * uMaterial.depthTint * sqrt(albedo) * (1.0 - albedo), albedo * (0.95 / facing));
  // The blue that drives fluorescence is spent near the top, so the gaps are yellower.
  slope.g += 0.25 * uMaterial.depthTint * albedo.g * dyeOf(albedo);
  return min(albedo + slope * (sky - facing), 1.0);
}

// `share` of the pixel is fibres.
Felt feltOf(Surface surface, Fibres fibres, float share, float NoV) {
  float perShare = 1.0 / max(share, 1e-4);
  vec2 mean = meanLight(NoV);
  vec2 light = mix(mean, fibres.light * perShare, WITH_DEPTH);
  float bare = max(surface.putty, surface.ink * uMaterial.looseFibres * fibres.loose * perShare);
  float size = length(fibres.direction);
  vec2 inTile = halfAngle(fibres.direction);
  vec3 flatT = unitOrZero((inTile.x + 1e-6) * surface.napAxis + inTile.y * cross(surface.napAxis, surface.N));
  // Fibres ride over the lumps more steeply than the surface does, which breaks up their glints.
  float rise = uMaterial.napUpright - 4.0 * dot(flatT, surface.bumped);
  vec3 T = unitOrZero(flatT * sineOf(uMaterial.napUpright) + surface.N * rise);
  return Felt(T, WITH_DEPTH * clamp01(size / max(fibres.light.y, 1e-5)), light / mean, bare);
}

FeltColors colorsOf(Surface surface, Felt felt, float NoV) {
  vec3 albedo = clamp(mix(surface.albedo, uMaterial.feltColor, felt.bare), 1e-3, 1.0);
  vec3 deep = depthColor(albedo, felt.lit.x * meanLight(NoV).x - 0.7 * meanLoftCover());  // the loft is paler, and lies above
  // Toward the outline, light leaves after fewer fibres.
  vec3 pale = paleOf(albedo);
  return FeltColors(mix(deep, pale, uExtras.rimPaleness * square(1.0 - NoV) * (1.0 - NoV) * clamp01(uMaterial.depthTint)), pale);
}

// What each lobe gives back of a light. Colour is settled before the lights are visited, so that
// little else has to be remembered meanwhile.
struct Gains {
  vec3 diffuse;
  vec3 multiple;
  vec3 bleed;
  vec3 scatter;
  vec3 highlight;
  vec3 sheen;
  vec3 veil;  // the loft, where no ribbon draws it
};

// The terms below are not from a paper, and their constants are chosen by eye.
const float kSoakWidth = 0.37;      // how far past the terminator, as a cosine, light travels inside felt
const float kGapDarkness = 0.17;    // how much less of a high light the gaps between fibres get,
const float kLowGapDarkness = 0.2;  // and how much less again of a low one
const float kAmbientGaps = 0.28;
const float kShadowOnDiffuse = 0.7; // light that has scattered many times fills the rest of a shadow

// How far a light is from having set, for top fibres and for light inside the felt.
float pastSetting(Surface surface, Light light) { return dot(surface.N, light.L) + kSoakWidth + light.radius; }

// From 0 for a light overhead to 1 for one that grazes. A wide light never quite does.
float lowness(float NoL, float radius) { return clamp01(0.9 - 1.15 * NoL - 0.6 * radius); }

// Micro-shadowing: the lower the light, the fewer fibres it reaches. Its mean is 1.
float litFibres(Felt felt, float low) { return mix(felt.lit.x, felt.lit.y, 0.4 + 0.6 * low); }

float directCosine(float NoL, float radius) { return softCosine(NoL, 0.01 + 0.09 * WITH_BLEED + 0.8 * radius); }

float soakedCosine(float NoL, float radius) {
  return softCosine(NoL, 0.01 + kSoakWidth * WITH_BLEED + 0.5 * radius + 0.3 * radius * (1.0 - WITH_BLEED));
}

// Lommel and Seeliger: of the fibres that the eye sees, the share that the light reaches too.
float seenAndLit(float soaked, float NoV) { return soaked / (soaked + NoV + 0.02); }

// Under a small light, the highest fibres stay lit where the felt beneath them has gone dark.
float skimmedFibres(Felt felt, float past, float radius) {
  return 0.2 * clamp01(1.0 - 2.0 * radius - square(4.0 * past - 1.5)) * max(felt.lit.y - 1.3, 0.0);
}

// At the outline the nap is thin enough for light from behind to shine straight through it.
float backLight(Felt felt, float VoL, float NoV) {
  return 0.5 * square(square(clamp01(-VoL)) * clamp01(1.0 - 3.5 * NoV)) * felt.lit.y;
}

// Kajiya and Kay's cone about the fibres that are aligned, and its mean over those that are not.
float glintCone(Felt felt, Light light, vec3 V, float flatSquared) {
  float exponent = uMaterial.highlightExponent / (1.0 + 0.25 * uMaterial.highlightExponent * square(light.radius));
  return mix(P_KajiyaKayMean(max(flatSquared, 0.0), exponent),
             P_KajiyaKay(dot(felt.T, light.L), dot(felt.T, V), exponent), felt.aligned);
}

// A number for each term of the radiance.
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

// `weight` is the share of the pixel, and of the light, that the felt has. Adds what it makes of `ambient` to `radiance`.
Gains feltGains(Felt felt, FeltColors colors, vec3 weight, float NoV, vec3 ambient, inout vec3 radiance) {
  float underSheen = 1.0 - min(WITH_SHEEN * uMaterial.sheen * E_Sheen(uMaterial.sheenAlbedo, NoV), 1.0);
  float single = WITH_SCATTER * uMaterial.fibreScatter * E_SingleScatter(NoV);  // share that leaves after one scattering
  float glossy = WITH_HIGHLIGHT * uMaterial.highlight;
  vec3 glint = weight * colors.pale / max(max(colors.pale.r, colors.pale.g), max(colors.pale.b, 0.12));
  vec3 sheen = weight * 0.5 * (colors.deep + colors.pale);
  vec3 albedo = mix(sheen, mix(weight * colors.deep, glint, single * glossy), underSheen);
  radiance += albedo * fluoresce(ambient, colors.deep) * (termWeight(kTerms.ambient) * mix(1.0, felt.lit.x, kAmbientGaps));

  Gains gains;
  float once = WITH_SCATTER * uMaterial.fibreScatter * underSheen;
  float diffuse = termWeight(kTerms.diffuse) * underSheen * (1.0 - single) / kPi;
  gains.highlight = glint * (termWeight(kTerms.highlight) * once * glossy);
  gains.sheen = sheen * (termWeight(kTerms.sheen) * WITH_SHEEN * uMaterial.sheen);
  gains.multiple = weight * rhoMultiple_EON(colors.deep, uMaterial.diffuseRoughness) * diffuse;
  vec3 dyed = weight * colors.deep;
  gains.scatter = dyed * (termWeight(kTerms.scatter) * once * (1.0 - glossy));
  gains.diffuse = dyed * diffuse;
  gains.bleed = gains.diffuse * fluoresce(colors.deep, colors.deep);  // light travels furthest in the channels that the dye absorbs least
  gains.veil = vec3(0.0);
  return gains;
}

// The loft's fibres stand clear of the felt, so they keep a light for longer.
float veilLobe(float NoL, float VoL, float radius, bool isFill) {
  return clamp01(0.5 + (NoL + 0.14) / (0.14 + 1.5 * radius)) * (isFill ? 0.3 / kPi : P_Loose(VoL));
}

// The radiance from one light. `color` is the felt's, and `shadow` is 1 on average.
vec3 feltRadiance(Gains gains, vec3 color, Felt felt, Surface surface, Light light, bool isFill, float shadow, vec3 V, float NoV) {
  float VoL = dot(V, light.L);
  float NoL = dot(surface.bumped, light.L);
  float sumSquared = 2.0 + 2.0 * VoL;  // of L + V
  float sumUp = NoL + dot(surface.bumped, V);
  // A fill light's glints are lost among the key's, so it spreads them evenly.
  float glint = felt.lit.y * (isFill ? 0.25 / kPi : glintCone(felt, light, V, sumSquared - sumUp * sumUp));
  float NoH = sumUp * inversesqrt(max(sumSquared, 1e-6));  // zero with the light straight behind
  float direct = directCosine(NoL, light.radius);
  float sheen = D_Charlie(uMaterial.sheenRoughness, NoH) * V_Ashikhmin(NoV, direct) * direct;
  float veil = veilLobe(NoL, VoL, light.radius, isFill);

  float past = pastSetting(surface, light);
  float low = lowness(NoL, light.radius);
  float lit = litFibres(felt, low);
  float soaked = soakedCosine(NoL, light.radius);
  float once = (seenAndLit(soaked, NoV) + (isFill ? 0.0 : skimmedFibres(felt, past, light.radius))) * shadow;
  float scatter = once * mix(1.0, lit, 0.35 + 0.5 * low) * P_Fibre(VoL) + backLight(felt, VoL, NoV);
  sheen *= mix(1.0, lit, 0.6);
  glint *= once;

  // What a gap or a shadow loses of the direct light, it gets half of back through the fibres around.
  float open = mix(1.0, felt.lit.x, kGapDarkness + kLowGapDarkness * low) * mix(1.0, shadow, kShadowOnDiffuse);
  vec2 diffuse = f_EON(uMaterial.diffuseRoughness, clamp01(NoL), NoV, VoL) * (direct * open);
  float bleed = soaked - direct + 0.5 * direct * (1.0 - open);

  vec3 dyed = gains.diffuse * diffuse.x + gains.bleed * bleed + gains.scatter * scatter + gains.veil * veil;
  vec3 plain = gains.multiple * diffuse.y + gains.highlight * glint + gains.sheen * sheen;
  return (dyed * fluoresce(light.irradiance, color) + plain * light.irradiance) * clamp01(6.0 * past);
}
