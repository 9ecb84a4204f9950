// The ground's textures (viewer/scene/ground.hpp) and its layout (viewer/scene/scenery.hpp). A
// `place` is on the ground, in millimetres, with y toward the camera.
#include "ground.glsl"

uniform highp sampler2D uGroundMap;
uniform highp sampler2D uGroundNoise;
uniform vec4 uMapPlace;
uniform vec4 uPaintedLine;
uniform vec4 uCrack;
uniform vec4 uFarEdge;

const float kGroundMapMm = 128.0;
const vec2 kGroundHeightsMm = vec2(-0.5, 1.5);

struct Grain {
  float tone;  // 1 on average
  float heightMm;
  float sand;
  float lint;
};

// What the ground is made of at one place.
struct Covering {
  vec3 albedo;
  float gloss;
  float open;  // 0 down a crack
};

vec2 turnedToMap(vec2 place) { return mat2(uMapPlace.z, uMapPlace.w, -uMapPlace.w, uMapPlace.z) * place; }

vec4 repeating(highp sampler2D map, float periodMm, vec2 at, float widthMm) {
  return textureLod(map, at / periodMm + uMapPlace.xy, log2(widthMm * float(textureSize(map, 0).x) / periodMm));
}

Grain grainAt(vec2 place, float widthMm) {
  vec4 texel = repeating(uGroundMap, kGroundMapMm, turnedToMap(place), widthMm);
  return Grain(square(2.0 * texel.r), mix(kGroundHeightsMm.x, kGroundHeightsMm.y, texel.g), texel.b, texel.a);
}

// Four noises with a deviation of 1, whose largest features are a quarter of `periodMm`.
vec4 groundNoise(float periodMm, vec2 at, float widthMm) { return 8.0 * repeating(uGroundNoise, periodMm, at, widthMm) - 4.0; }

float beyondMm(vec4 line, vec2 place) { return dot(place, line.xy) - line.z * uStage.y; }

// How much of a footprint, `softMm` wide and `offMm` from a stripe's middle, the stripe covers.
float stripeCover(float offMm, float widthMm, float softMm) {
  return clamp01((abs(offMm) + 0.5 * widthMm) / softMm + 0.5) - clamp01((abs(offMm) - 0.5 * widthMm) / softMm + 0.5);
}

// Loose sand and lint lie over any finish.
vec3 littered(vec3 albedo, Grain grain, float sandiness) {
  const vec3 kSand = vec3(0.36, 0.33, 0.28);
  return mix(mix(albedo, kSand, grain.sand * sandiness) * grain.tone, uMaterial.feltColor, grain.lint);
}
