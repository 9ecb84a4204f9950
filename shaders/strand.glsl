// Shades one point of a loose fibre that is drawn as a ribbon. Every constant here is tuned by eye.
//
// A ribbon is a camera-facing strip that draws one fibre. The nap is the felt's dense layer of fibres. Light.radius is
// the sine of a light's angular radius.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. Each WITH_ macro is a float: 1.0, or 0.0 to switch its effect off. Only the first
// KEY_LIGHTS lights make highlights.
#include "fibre.glsl"
#include "host.glsl"
#include "view.glsl"

// One point of a loose fibre.
struct Strand {
  vec3 position;   // The position in the object's frame, in millimetres.
  vec3 N;          // The normal of the felt under the point.
  vec3 T;          // The fibre's tangent.
  vec3 albedo;     // The fibre's linear colour.
  float heightMm;  // The height above the felt.
  float sky;       // The sky visibility, averaged over all directions.
  vec3 opening;    // The direction in which the sky is most open (a bent normal); it is longer for a stronger bias.
  float twist;     // A random number from 0 to 1 that varies the point's brightness, as a twisting fibre's does.
  float gloss;     // A random number from 0 to 1 for the fibre, because wool is dull and nylon is shiny.
};

// The light that one point of a fibre sends to the eye.
struct StrandLight {
  vec3 body;   // The radiance that varies smoothly along the fibre.
  vec3 glint;  // The specular radiance, which is confined to this point.
};

// Returns a cheap approximation of the radiance of white felt under a unit light, made of wrap lighting and
// Oren-Nayar backscatter. `radius` is the sine of the light's angular radius.
float feltBelow(float NoL, float NoV, float VoL, float radius) {
  // The wrap width in NoL is the sum of a constant (x), a subsurface term (y) and a term per unit of `radius` (z).
  const vec3 kWrap = vec3(0.05, 0.3, 0.5);
  const float kBackscatterGain = 0.5;  // The Oren-Nayar coefficient when the light is on the eye's side.
  const float kForwardLoss = 0.15;     // The Oren-Nayar coefficient when the light is on the opposite side.
  const float kMinCosine = 0.3;        // Bounds the divisor at the silhouette and the terminator.
  float s = (VoL - NoL * NoV) / max(max(NoL, NoV), kMinCosine);
  // WITH_BLEED switches the subsurface light that wraps past the terminator.
  return softCosine(NoL, dot(kWrap, vec3(1.0, WITH_BLEED, radius))) *
         (1.0 + (s > 0.0 ? kBackscatterGain : kForwardLoss) * s) / kPi;
}

// Returns how far the horizon lies below level for a fibre at `heightMm`, in units of NoL.
float horizonDip(float heightMm) {
#if defined(SWATCH) && !defined(MODEL)
  const float kFlatDip = 0.05;  // The dip on a swatch, which has no curvature to derive one from.
  return kFlatDip;
#else
  const float kMinHeightMm = 0.1;  // A height that is added, so that even a fibre on the felt has some dip.
  const float kMaxDip = 0.6;       // The largest result.
  return min(sqrt(2.0 * (heightMm + kMinHeightMm) / uMaterial.radiusMm), kMaxDip);
#endif
}

// Returns the fraction of a light that clears both the horizon and the neighbouring fibres. `elevation` is NoL,
// measured from the fibre's lowered horizon.
float strandVisibility(Strand strand, Light light, float elevation) {
  // The half-width of the terminator, in NoL.
  const float kHorizonSoftness = 0.09;
  // The gain in sky visibility toward Strand.opening.
  const float kOpeningBias = 1.6;
  // A light on the horizon crosses three times as many fibres as one above this elevation.
  const float kHighElevation = 0.714;
  float softness = kHorizonSoftness + light.radius;
  float sky = clamp01(strand.sky * (1.0 + kOpeningBias * dot(strand.opening, light.L)));
  float transmittance = mix(sky * sky * sky, sky, clamp01(elevation / kHighElevation));
  return smoothstep(-softness, softness, elevation) * mix(1.0, transmittance, WITH_SHADOWS);
}

// Returns the strength of a fibre's reflection cone, of width `widthRad`, for an eye that is `offConeRad` away from
// the cone. The mean over all fibres is about 1. A quartic bell curve replaces the usual Gaussian.
float coneLobe(float offConeRad, float widthRad) {
  const float kBellHalfWidth = 2.4;  // The half-width of the bell, in units of `widthRad`.
  const float kBellHeight = 0.8;     // The height of the bell for a `widthRad` of 1.
  return square(clamp01(1.0 - square(offConeRad / (kBellHalfWidth * widthRad)))) * (kBellHeight / widthRad);
}

// Direct light leaves the fibre in two cones: a wide one, and a sharp one that makes the glints.
const float kWideLobeRad = 0.3;         // The width of the wide cone.
const float kWideLobePerRadius = 0.4;   // The growth of the wide cone with Light.radius.
const float kGlintLobeRad = 0.474;      // The width of the sharp cone, before division by sqrt(highlightExponent).
const float kGlintLobePerRadius = 0.3;  // The growth of the sharp cone with Light.radius.
const float kTwistTiltRad = 0.3;        // The range over which Strand.twist tilts the cones.
const float kOffConeScatter = 0.3;      // The fraction of the direct light that scatters outside the cones.
const float kGlintStrength = 0.7;       // The factor on the brightness of all glints.

// Each of these is the range of a factor, as a field of Strand goes from 0 to 1.
const vec2 kTwistGainRange = vec2(0.4, 1.6);  // Strand.twist scales the light from above.
const vec2 kGlossGainRange = vec2(0.5, 1.5);  // Strand.gloss scales the light from above.
const vec2 kSkyGainRange = vec2(0.55, 1.06);  // Strand.sky scales the light from the felt.

// A fibre's contrast with the nap grows with its height. At a contrast of 0, it is shaded exactly as the nap is.
const float kBaseContrast = 0.55;  // The contrast on the felt's surface.
const float kContrastPerMm = 0.9;  // The growth per millimetre of height.
const float kMaxContrast = 0.9;    // The contrast of the highest fibres.

const float kStrandTransmittance = 0.6;  // How much of the brighter felt behind a fibre shows through it.

// Returns the light that the point sends along V, the unit direction to the eye.
StrandLight shadeStrand(Strand strand, vec3 V) {
  float dip = horizonDip(strand.heightMm);
  float NoV = clamp01(dot(strand.N, V));
  // This is the sharp cone's width. highlightExponent is the material's specular exponent.
  float glintRad = kGlintLobeRad * inversesqrt(uMaterial.highlightExponent);
  vec3 ambient = hostAmbient(strand.N);
  // These sum the light that the felt below reflects, the direct light that the fibre scatters, and its glints.
  vec3 fromFelt = ambient;
  vec3 direct = vec3(0.0);
  vec3 glint = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, strand.position);
    float NoL = dot(strand.N, light.L);
    float VoL = dot(V, light.L);
    float offConeRad = dot(strand.T, light.L + V) + kTwistTiltRad * (strand.twist - 0.5);
    vec3 incident = light.irradiance * strandVisibility(strand, light, NoL + dip);
    fromFelt += light.irradiance * feltBelow(NoL, NoV, VoL, light.radius);
    // P_Loose() is the phase function of a loose fibre.
    direct += incident * (P_Loose(VoL) * mix(kOffConeScatter, 1.0,
                                             coneLobe(offConeRad, kWideLobeRad + kWideLobePerRadius * light.radius)));
    if (i < KEY_LIGHTS) glint += incident * coneLobe(offConeRad, glintRad + kGlintLobePerRadius * light.radius);
  }
  // kFibreFromSky is the weight of sky light on a fibre, and kFibreAlbedo is its albedo for direct light.
  vec3 fromAbove = ambient * (kFibreFromSky * strand.sky) + direct * (WITH_SCATTER * kFibreAlbedo);
  fromAbove *=
      mix(kTwistGainRange.x, kTwistGainRange.y, strand.twist) * mix(kGlossGainRange.x, kGlossGainRange.y, strand.gloss);
  fromFelt = fluoresce(fromFelt, strand.albedo) * mix(kSkyGainRange.x, kSkyGainRange.y, strand.sky);
  // These are the colours that multiply the light from the felt below and from above, for a fibre that fills the pixel.
  FibreWeights weights = fibreWeights(strand.albedo, NoV, 1.0);
  vec3 body = weights.below * fromFelt + weights.above * fluoresce(fromAbove, strand.albedo);
  // A fibre that lies in the nap is lit as the nap is, and blends into it.
  // fibreBoost() is how many times brighter than the felt a loose fibre is drawn.
  vec3 nap = strand.albedo * fromFelt * fibreBoost(NoV);
  body = mix(nap, body, min(kBaseContrast + kContrastPerMm * strand.heightMm, kMaxContrast));
  body += kStrandTransmittance * max(nap - body, 0.0);
  // Only a few facets glint. A glint's light has not been inside the fibre, so it is nearly white.
  // uMaterial.highlight is the specular fraction of single scattering, and paleOf() is the colour with half the dye.
  float shine =
      WITH_HIGHLIGHT * uMaterial.highlight * (1.0 + currentWetness()) * square(square(strand.twist)) * strand.gloss;
  return StrandLight(body, glint * sqrt(paleOf(strand.albedo)) * (kGlintStrength * shine));
}
