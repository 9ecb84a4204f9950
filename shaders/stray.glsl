// Shades a stray, for which the bake stores less than for the loft.
#include "strand.glsl"

// By eye.
const vec3 kTwistWavePerMm = vec3(2.3, 3.4, 2.9);  // radians; sine waves stand in for random numbers
const vec3 kGlossWavePerMm = vec3(0.31, -0.23, 0.37);
const float kRootSky = 0.8;    // its sky visibility, which is 1 from a millimetre up
const float kStrayGlint = 0.2;  // against the loft's, which is narrowed to a point

vec3 shadeStray(vec3 N, float heightMm, vec3 position, vec3 T, vec3 albedo) {
  float twist = square(sin(dot(position, kTwistWavePerMm)));
  float gloss = square(sin(dot(position, kGlossWavePerMm)));
  float sky = mix(kRootSky, 1.0, clamp01(heightMm));
  StrandLight light = shadeStrand(Strand(position, N, T, albedo, max(heightMm, 0.0), sky, vec3(0.0), twist, gloss), toEye(position));
  return light.body + kStrayGlint * light.glint;
}
