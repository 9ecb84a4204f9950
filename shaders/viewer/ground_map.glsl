// The textures and the layout that the court and the table share. viewer/studio/ground.hpp describes the textures,
// and viewer/studio/scenery.hpp the layout. A `position` here is on the ground, in millimetres, with y toward the
// camera. `widthMm` is the filter width, except in stripeCoverage().
//
// The subject is the ball or the mesh on show. uStage.y is the subject's radius, in millimetres.
#include "ground.glsl"

uniform highp sampler2D uGroundMap;    // The fine surface detail, which grainAt() decodes.
uniform highp sampler2D uGroundNoise;  // Four channels of tiling noise.
uniform vec4 uMapTransform;                // xy: the textures' offset. zw: the cosine and sine of their rotation.

// Each of these is a straight line on the ground. xy: its normal. z: its distance from the origin, in subject
// radii. w: its width in millimetres.
uniform vec4 uPaintedLine;
uniform vec4 uJoint;    // A joint between the table's boards.
uniform vec4 uFarEdge;  // Where the court's paint changes colour, or the table ends.

const float kGroundMapMm = 128.0;                   // The width of one repeat of uGroundMap.
const vec2 kGroundHeightRangeMm = vec2(-0.5, 1.5);  // The lowest and highest bump that uGroundMap can store.

// The ground's fine surface detail at one point.
struct Grain {
  float tone;      // A factor on the albedo; 1 on average.
  float heightMm;  // The height above the ground plane.
  float sand;      // The coverage of loose sand.
  float lint;      // The coverage of lint that balls have shed.
};

// The ground's material at one point.
struct GroundMaterial {
  vec3 albedo;       // The linear diffuse colour.
  float gloss;       // The strength of reflections.
  float visibility;  // The occlusion factor; 1 in the open, and near 0 in a joint.
};

// Rotates a position on the ground into the textures' axes.
vec2 rotateToMap(vec2 position) { return mat2(uMapTransform.z, uMapTransform.w, -uMapTransform.w, uMapTransform.z) * position; }

// Samples a texture that repeats every `periodMm`, at the mip level for a filter that is `widthMm` wide.
vec4 sampleTiled(highp sampler2D map, float periodMm, vec2 position, float widthMm) {
  return textureLod(map, position / periodMm + uMapTransform.xy, log2(widthMm * float(textureSize(map, 0).x) / periodMm));
}

// Samples and decodes the ground's fine detail.
Grain grainAt(vec2 position, float widthMm) {
  vec4 texel = sampleTiled(uGroundMap, kGroundMapMm, rotateToMap(position), widthMm);
  return Grain(square(2.0 * texel.r), mix(kGroundHeightRangeMm.x, kGroundHeightRangeMm.y, texel.g), texel.b, texel.a);
}

// Returns four noise values with a standard deviation of 1. Their largest features are a quarter of `periodMm`
// across.
vec4 groundNoise(float periodMm, vec2 position, float widthMm) {
  // The texture stores values from -4 to 4.
  return 8.0 * sampleTiled(uGroundNoise, periodMm, position, widthMm) - 4.0;
}

// Returns the signed distance of `position` from `line`.
float lineDistanceMm(vec4 line, vec2 position) { return dot(position, line.xy) - line.z * uStage.y; }

// Returns the box-filtered coverage of a stripe that is `widthMm` wide. The filter is `filterMm` wide, and is
// `offsetMm` from the stripe's centre line.
float stripeCoverage(float offsetMm, float widthMm, float filterMm) {
  return clamp01((abs(offsetMm) + 0.5 * widthMm) / filterMm + 0.5) -
         clamp01((abs(offsetMm) - 0.5 * widthMm) / filterMm + 0.5);
}

// Returns `albedo` with the grain's sand, tone and lint applied.
// `sandiness` scales the sand's coverage. The lint has the felt's colour.
vec3 addDebris(vec3 albedo, Grain grain, float sandiness) {
  const vec3 kSand = vec3(0.36, 0.33, 0.28);  // The sand's linear albedo.
  return mix(mix(albedo, kSand, grain.sand * sandiness) * grain.tone, uMaterial.feltColor, grain.lint);
}
