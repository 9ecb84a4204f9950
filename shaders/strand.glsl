// Shades one point of a loose fibre that is drawn as a ribbon. Every constant here is by eye.
#include "fibre.glsl"
#include "host.glsl"
#include "view.glsl"

struct Strand {
  vec3 position;
  vec3 N;  // of the felt under it
  vec3 T;
  vec3 albedo;
  float heightMm;
  float sky;     // this and the next are as in the loft file
  vec3 opening;
  float twist;   // from 0 to 1, and different at each point: fibres are scaly, and not round
  float gloss;   // the same, for the whole fibre: wool is dull, and nylon shines
};

struct StrandLight {
  vec3 body;
  vec3 glint;  // belongs to this one point
};

// A cheap stand-in for the radiance of white felt under a unit light: wrap lighting, and Oren and Nayar's backscatter.
float feltBelow(float NoL, float NoV, float VoL, float radius) {
  const vec3 kWrap = vec3(0.05, 0.3, 0.5);    // in NoL: the least, for subsurface light, and for each unit of Light.radius
  const vec2 kBackscatter = vec2(0.5, 0.15);  // factors: with the light on the eye's side, and opposite
  const float kMinCosine = 0.3;
  float s = (VoL - NoL * NoV) / max(max(NoL, NoV), kMinCosine);
  return softCosine(NoL, dot(kWrap, vec3(1.0, WITH_BLEED, radius))) * (1.0 + (s > 0.0 ? kBackscatter.x : kBackscatter.y) * s) / kPi;
}

// How far below level the horizon lies for a raised fibre, in NoL.
float horizonDip(float heightMm) {
#if defined(SWATCH) && !defined(MODEL)
  const float kFlatDip = 0.05;
  return kFlatDip;
#else
  const float kMinHeightMm = 0.1;
  const float kMaxDip = 0.6;
  return min(sqrt(2.0 * (heightMm + kMinHeightMm) / uMaterial.radiusMm), kMaxDip);
#endif
}

// The share of a light that clears the horizon and the fibres around. `elevation` is NoL above that horizon.
float strandVisibility(Strand strand, Light light, float elevation) {
  const float kHorizonSoftness = 0.09;  // in NoL
  const float kOpeningBias = 1.6;       // how much more sky there is toward the opening
  const float kHighElevation = 0.714;   // a light on the horizon crosses three times as many fibres as one above this
  float softness = kHorizonSoftness + light.radius;
  float sky = clamp01(strand.sky * (1.0 + kOpeningBias * dot(strand.opening, light.L)));
  float transmittance = mix(sky * sky * sky, sky, clamp01(elevation / kHighElevation));
  return smoothstep(-softness, softness, elevation) * mix(1.0, transmittance, WITH_SHADOWS);
}

// Light leaves a fibre in a cone, from which the eye lies `offConeRad` away. The mean over all fibres is about 1.
float coneLobe(float offConeRad, float widthRad) {
  const vec2 kBell = vec2(2.4, 0.8);  // the half-width and height of a quartic bell, in place of a Gaussian
  return square(clamp01(1.0 - square(offConeRad / (kBell.x * widthRad)))) * (kBell.y / widthRad);
}

const vec2 kWideLobeRad = vec2(0.3, 0.4);     // its width, and how that grows with Light.radius
const vec2 kGlintLobeRad = vec2(0.474, 0.3);  // the same; the first is divided by the root of highlightExponent
const float kScaleTiltRad = 0.3;              // the range over which twist tilts the cone
// The rest are plain factors.
const float kOffConeScatter = 0.3;            // share of direct light that ignores the cone
const vec2 kByTwist = vec2(0.4, 1.6);       // of light from above, as twist goes from 0 to 1,
const vec2 kByGloss = vec2(0.5, 1.5);       // and as gloss does
const vec2 kBySky = vec2(0.55, 1.06);         // of light from the felt, as sky visibility does
const vec3 kStandsOut = vec3(0.55, 0.9, 0.9); // its contrast with the nap: at no height, more for each mm, and at most
const float kStrandTransmittance = 0.6;       // of brighter felt behind it
const float kGlintStrength = 0.9;

StrandLight shadeStrand(Strand strand, vec3 V) {
  float dip = horizonDip(strand.heightMm);
  float NoV = clamp01(dot(strand.N, V));
  float glintRad = kGlintLobeRad.x * inversesqrt(uMaterial.highlightExponent);
  vec3 ambient = hostAmbient(strand.N);
  vec3 fromFelt = ambient;
  vec3 direct = vec3(0.0);
  vec3 glint = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, strand.position);
    float NoL = dot(strand.N, light.L);
    float VoL = dot(V, light.L);
    float offConeRad = dot(strand.T, light.L + V) + kScaleTiltRad * (strand.twist - 0.5);
    vec3 E = light.irradiance * strandVisibility(strand, light, NoL + dip);
    fromFelt += light.irradiance * feltBelow(NoL, NoV, VoL, light.radius);
    direct += E * (P_Loose(VoL) * mix(kOffConeScatter, 1.0, coneLobe(offConeRad, kWideLobeRad.x + kWideLobeRad.y * light.radius)));
    if (i < KEY_LIGHTS) glint += E * coneLobe(offConeRad, glintRad + kGlintLobeRad.y * light.radius);
  }
  vec3 fromAbove = ambient * (kFibreFromSky * strand.sky) + direct * (WITH_SCATTER * kFibreAlbedo);
  fromAbove *= mix(kByTwist.x, kByTwist.y, strand.twist) * mix(kByGloss.x, kByGloss.y, strand.gloss);
  fromFelt = fluoresce(fromFelt, strand.albedo) * mix(kBySky.x, kBySky.y, strand.sky);
  FibreWeights weights = fibreWeights(strand.albedo, NoV, 1.0);
  vec3 body = weights.below * fromFelt + weights.above * fluoresce(fromAbove, strand.albedo);
  // Where it lies in the nap it is lit as the nap is, and is lost in it.
  vec3 nap = strand.albedo * fromFelt * fibreBoost(NoV);
  body = mix(nap, body, min(kStandsOut.x + kStandsOut.y * strand.heightMm, kStandsOut.z));
  body += kStrandTransmittance * max(nap - body, 0.0);
  // Only a few facets glint. That light has not been inside the fibre, so it is nearly white.
  float shine = WITH_HIGHLIGHT * uMaterial.highlight * (1.0 + shownWetness()) * square(square(strand.twist)) * strand.gloss;
  return StrandLight(body, glint * sqrt(paleOf(strand.albedo)) * (kGlintStrength * shine));
}
