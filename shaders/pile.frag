#version 300 es
// Draws the tapered strands on one of pile.vert's cards. Every constant here is tuned by eye.
//
// The cards are not sorted, so they are drawn in two passes (Scheuermann 2004). The pass with PILE_CORES draws the
// opaque pixels and writes depth. The second pass blends the remaining pixels.
//
// Pile is long, upright fibres, as on plush, and a tuft is a clump of them. SHADE_FRAGMENTS moves the shading from the
// vertices to the pixels.
precision highp float;
#include "pile.glsl"

// x: the position across the card, in strands. y: the same position, from -1 to 1. z: 0 at the root and 1 at the tip.
// w: the opacity.
in vec4 vTuft;
in float vStrandsPerPixel;  // The width of a pixel, in strands.
#ifdef SHADE_FRAGMENTS
in vec4 vFibrePosition;  // xyz: the position. w: the root's u coordinate.
in vec4 vFeltNormal;  // xyz: the normal at the root. w: the root's v coordinate.
in vec4 vFibreTangent;  // xyz: the tuft's direction. w: its sky visibility, relative to the pile's mean.
#else
in vec3 vRadiance;  // The tuft's linear radiance, shaded at the vertices.
#endif
layout(location = 0) out vec4 oColor;

// Returns the brightness (x) and the coverage (y) of a row of strands, which has one strand in each unit of `x`.
// `along` is 0 at the root and 1 at the tip, and a pixel is `blur` units wide.
vec2 strandRow(float x, float along, float blur) {
  const float kMinStrandLength = 0.55;         // The length of the shortest strand, relative to the card's.
  const float kRootWidth = 0.6;                // A strand's width at its root, in units of `x`.
  const float kBrightnessRange = 0.36;         // The range of brightness between strands.
  const vec2 kMeanBlurRange = vec2(0.6, 1.3);  // The range of `blur` over which the strands fade to their mean.
  vec3 random = hash3(floor(x));
  float width = kRootWidth * clamp01(1.0 - square(along / mix(kMinStrandLength, 1.0, random.x)));
  float offset = fract(x) - 0.5 - (random.y - 0.5) * (1.0 - width);
  float coverage = clamp01((min(offset + 0.5 * blur, 0.5 * width) - max(offset - 0.5 * blur, -0.5 * width)) / blur);
  float mean = kRootWidth * (1.0 - smoothstep(0.0, 1.0, along));
  return mix(vec2(1.0 + kBrightnessRange * (random.z - 0.5), coverage), vec2(1.0, mean), ramp(kMeanBlurRange, blur));
}

// Returns the brightness (x) and the coverage (y) of the card, which has two rows of strands that cross.
vec2 tuftStrands() {
  const float kRowSlant = 1.3;            // How far each row slants over its length, in strands.
  const float kSecondRowOffset = 700.37;  // An arbitrary offset that gives the second row different strands.
  const float kShorterAtSides = 0.15;     // How much shorter the strands at the card's sides are.
  const float kRootFade = 0.15;           // The fraction of the length that fades in, so that the root shows no edge.
  const float kSideFade = 0.3;            // The fraction of the half-width that fades out at each side.
  float along = vTuft.z * (1.0 + kShorterAtSides * square(vTuft.y));
  float blur = max(vStrandsPerPixel, 0.01);
  vec2 nearRow = strandRow(vTuft.x + kRowSlant * along, along, blur);
  vec2 farRow = strandRow(vTuft.x - kRowSlant * along + kSecondRowOffset, along, blur);
  float behind = farRow.y * (1.0 - nearRow.y);
  return vec2(
      mix(nearRow.x, farRow.x, behind / max(nearRow.y + behind, 1e-4)),
      (nearRow.y + behind) * clamp01(vTuft.w) * clamp01(vTuft.z / kRootFade) *
          clamp01((1.0 - abs(vTuft.y)) / kSideFade));
}

// Returns the tuft's linear radiance at this pixel, before its strands vary the brightness.
vec3 tuftRadiance() {
#ifdef SHADE_FRAGMENTS
  return shadeTuft(vFibrePosition.xyz, unitOrZero(vFeltNormal.xyz), vec2(vFibrePosition.w, vFeltNormal.w), vFibreTangent.xyz, vFibreTangent.w);
#else
  return clamp(vRadiance, 0.0, kMaxRadiance);
#endif
}

void main() {
  const float kMinAlpha = 0.004;     // Pixels with less opacity are discarded.
  const float kCoreCoverage = 0.75;  // Pixels with at least this coverage are drawn opaque.
  vec2 strands = tuftStrands();
  float alpha = min(strands.y / kCoreCoverage, 1.0);
#ifdef PILE_CORES
  if (alpha < 1.0) discard;
#else
  if (alpha < kMinAlpha || alpha == 1.0) discard;
#endif
  oColor = hostOutput(vec4(tuftRadiance() * strands.x, 1.0) * alpha);
}
