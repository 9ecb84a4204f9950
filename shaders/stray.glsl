// Shades a fibre that stands clear of the felt.
#include "strand.glsl"

vec3 shadeStrayOver(vec3 N, float heightMm, vec3 position, vec3 T, vec3 albedo) {
  float twist = square(sin(dot(position, vec3(2.3, 3.4, 2.9))));
  float gloss = square(sin(dot(position, vec3(0.31, -0.23, 0.37))));
  float sky = mix(0.8, 1.0, clamp01(heightMm));
  StrandLight light = shadeStrand(Strand(position, N, T, albedo, max(heightMm, 0.0), sky, vec3(0.0), twist, gloss), toEye(position));
  return light.body + 0.2 * light.glint;
}

// On the ball.
vec3 shadeStray(vec3 position, vec3 T, vec3 albedo) {
  return shadeStrayOver(normalize(position), length(position) - uMaterial.radiusMm, position, T, albedo);
}
