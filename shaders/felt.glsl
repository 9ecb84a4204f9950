// How the fibres that a pixel sees reflect light. Each lobe takes its albedo from the light left
// for those under it, so white felt reflects all that it gets and no more.
#include "fibre.glsl"
#include "nap.glsl"
#include "surface.glsl"

// Those fibres, as one material.
struct Felt {
  vec3 color;
  vec3 paleColor;    // of light that has only grazed a fibre
  vec3 T;            // their main direction
  float aligned;     // how much of their lit part runs that way
  vec2 lit;          // Fibres.light against its mean: above 1 on top fibres, below it in gaps
  float underSheen;  // share of the light that passes the sheen
  float single;      // share of that which leaves after one scattering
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
  vec3 albedo = clamp(mix(surface.albedo, uMaterial.feltColor, bare), 1e-3, 1.0);

  vec3 color = depthColor(albedo, light.x - 0.7 * meanLoftCover());  // the loft is paler, and lies above
  // Toward the outline, light leaves after fewer fibres.
  vec3 paleColor = paleOf(albedo);
  color = mix(color, paleColor, uExtras.rimPaleness * square(1.0 - NoV) * (1.0 - NoV) * clamp01(uMaterial.depthTint));

  float size = length(fibres.direction);
  vec2 inTile = fibres.direction.x >= 0.0 ? vec2(size + fibres.direction.x, fibres.direction.y)
                                          : vec2(fibres.direction.y, size - fibres.direction.x);
  vec3 flatT = unitOrZero((inTile.x + 1e-6) * surface.napAxis + inTile.y * cross(surface.napAxis, surface.N));
  // Fibres ride over the lumps more steeply than the surface does, which breaks up their glints.
  float rise = uMaterial.napUpright - 4.0 * dot(flatT, surface.bumped);
  vec3 T = unitOrZero(flatT * sineOf(uMaterial.napUpright) + surface.N * rise);

  return Felt(color, paleColor, T,
              WITH_DEPTH * clamp01(size / max(fibres.light.y, 1e-5)), light / mean,
              1.0 - min(WITH_SHEEN * uMaterial.sheen * E_Sheen(uMaterial.sheenAlbedo, NoV), 1.0),
              WITH_SCATTER * uMaterial.fibreScatter * E_SingleScatter(NoV));
}

// Irradiance times each lobe, summed over the lights. Colour comes in afterwards, once.
struct FeltLobes {
  vec3 diffuse;
  vec3 multiple;
  vec3 bleed;
  vec3 scatter;
  vec3 highlight;
  vec3 sheen;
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

// `shadow` is 1 on average.
void addFeltLight(inout FeltLobes lobes, Felt felt, Surface surface, Light light, bool isFill, float shadow, vec3 V, float NoV) {
  float past = pastSetting(surface, light);
  vec3 E = light.irradiance * clamp01(past * 6.0);
  float VoL = dot(V, light.L);
  float NoL = dot(surface.bumped, light.L);
  float low = lowness(NoL, light.radius);
  float lit = litFibres(felt, low);
  float direct = directCosine(NoL, light.radius);
  float soaked = soakedCosine(NoL, light.radius);

  // What a gap or a shadow loses of the direct light, it gets half of back through the fibres around.
  float open = mix(1.0, felt.lit.x, kGapDarkness + kLowGapDarkness * low) * mix(1.0, shadow, kShadowOnDiffuse);
  vec2 diffuse = f_EON(uMaterial.diffuseRoughness, clamp01(NoL), NoV, VoL) * (direct * open);
  lobes.diffuse += E * diffuse.x;
  lobes.multiple += E * diffuse.y;
  lobes.bleed += E * (soaked - direct + 0.5 * direct * (1.0 - open));

  float once = (seenAndLit(soaked, NoV) + (isFill ? 0.0 : skimmedFibres(felt, past, light.radius))) * shadow;
  lobes.scatter += E * (once * mix(1.0, lit, 0.35 + 0.5 * low) * P_Fibre(VoL) + backLight(felt, VoL, NoV));

  float sumSquared = 2.0 + 2.0 * VoL;  // of L + V
  float sumUp = NoL + dot(surface.bumped, V);
  // A fill light's glints are lost among the key's, so it spreads them evenly.
  lobes.highlight += E * (once * felt.lit.y * (isFill ? 0.25 / kPi : glintCone(felt, light, V, sumSquared - sumUp * sumUp)));

  float NoH = sumUp * inversesqrt(max(sumSquared, 1e-6));  // zero with the light straight behind
  lobes.sheen += E * (D_Charlie(uMaterial.sheenRoughness, NoH) * V_Ashikhmin(NoV, direct) * direct * mix(1.0, lit, 0.6));
}

// Radiance by term.
struct Terms {
  vec3 diffuse;
  vec3 scatter;
  vec3 highlight;
  vec3 sheen;
  vec3 specular;
  vec3 ambient;
};

// `weight` is the share of the pixel, and of the light, that the felt has.
Terms feltTerms(Felt felt, FeltLobes lobes, vec3 ambient, vec3 weight) {
  float glossy = WITH_HIGHLIGHT * uMaterial.highlight;
  float once = WITH_SCATTER * uMaterial.fibreScatter * felt.underSheen;
  vec3 glint = felt.paleColor / max(max(felt.paleColor.r, felt.paleColor.g), max(felt.paleColor.b, 0.12));
  vec3 sheenColor = 0.5 * (felt.color + felt.paleColor);
  // Light travels furthest in the channels that the dye absorbs least.
  vec3 diffuse = felt.color * fluoresce(lobes.diffuse + felt.color * lobes.bleed, felt.color) +
                 rhoMultiple_EON(felt.color, uMaterial.diffuseRoughness) * lobes.multiple;
  vec3 albedo = mix(sheenColor, mix(felt.color, glint, felt.single * glossy), felt.underSheen);
  return Terms(weight * diffuse * (felt.underSheen * (1.0 - felt.single) / kPi),
               weight * felt.color * fluoresce(lobes.scatter, felt.color) * (once * (1.0 - glossy)),
               weight * glint * lobes.highlight * (once * glossy),
               weight * sheenColor * lobes.sheen * (WITH_SHEEN * uMaterial.sheen), vec3(0.0),
               weight * albedo * fluoresce(ambient, felt.color) * mix(1.0, felt.lit.x, kAmbientGaps));
}
