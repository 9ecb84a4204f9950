#version 300 es
// The tapered strands of one of pile.vert's cards. Every constant here is by eye.
//
// Cards are not sorted, so they are drawn twice (Scheuermann 2004): with PILE_CORES, what is opaque,
// writing depth; and then the rest, blended.
precision highp float;
#include "pile.glsl"

in vec4 vTuft;
#ifdef SHADE_FRAGMENTS
in vec4 vPlace;
in vec4 vUnder;
in vec4 vAlong;
#else
in vec3 vRadiance;
#endif
layout(location = 0) out vec4 oColor;

// The brightness and the coverage of a row of strands, one in each unit of `x`. A pixel is `blur` units wide.
vec2 strandRow(float x, float along, float blur) {
  const float kShortest = 0.55;
  const float kRootWidth = 0.6;  // in units of x
  const float kStrandTone = 0.36;
  const vec2 kUnresolved = vec2(0.6, 1.3);  // the blur over which strands give way to their mean
  vec3 random = hash3(floor(x));
  float width = kRootWidth * clamp01(1.0 - square(along / mix(kShortest, 1.0, random.x)));
  float offset = fract(x) - 0.5 - (random.y - 0.5) * (1.0 - width);
  float coverage = clamp01((min(offset + 0.5 * blur, 0.5 * width) - max(offset - 0.5 * blur, -0.5 * width)) / blur);
  float mean = kRootWidth * (1.0 - smoothstep(0.0, 1.0, along));
  return mix(vec2(1.0 + kStrandTone * (random.z - 0.5), coverage), vec2(1.0, mean), ramp(kUnresolved, blur));
}

// The same for the card: two rows that cross.
vec2 tuftStrands() {
  const float kCrossing = 1.3;       // how far each row slants over its length, in strands
  const float kSecondRow = 700.37;   // so that it has other strands
  const float kShorterAtSides = 0.15;
  const float kRootFade = 0.15;      // of its length: it grows out of the body with no edge
  const float kSideFade = 0.3;
  float along = vTuft.z * (1.0 + kShorterAtSides * square(vTuft.y));
  float blur = max(length(vec2(dFdx(vTuft.x), dFdy(vTuft.x))), 0.01);
  vec2 front = strandRow(vTuft.x + kCrossing * along, along, blur);
  vec2 back = strandRow(vTuft.x - kCrossing * along + kSecondRow, along, blur);
  float behind = back.y * (1.0 - front.y);
  return vec2(mix(front.x, back.x, behind / max(front.y + behind, 1e-4)),
              (front.y + behind) * clamp01(vTuft.w) * clamp01(vTuft.z / kRootFade) * clamp01((1.0 - abs(vTuft.y)) / kSideFade));
}

vec3 tuftRadiance() {
#ifdef SHADE_FRAGMENTS
  return shadeTuft(vPlace.xyz, unitOrZero(vUnder.xyz), vec2(vPlace.w, vUnder.w), vAlong.xyz, vAlong.w);
#else
  return clamp(vRadiance, 0.0, kMaxRadiance);
#endif
}

void main() {
  const float kUnseen = 0.004;
  const float kCoreCoverage = 0.75;
  vec2 strands = tuftStrands();
  float alpha = min(strands.y / kCoreCoverage, 1.0);
#ifdef PILE_CORES
  if (alpha < 1.0) discard;
#else
  if (alpha < kUnseen || alpha == 1.0) discard;
#endif
  oColor = hostOutput(vec4(tuftRadiance() * strands.x, 1.0) * alpha);
}
