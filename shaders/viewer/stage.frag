#version 300 es
// What lies behind the ball: sky and ground or, with SHADOW_ONLY, just its shadow, as opacity.
precision highp float;
#include "ground.glsl"
#include "view.glsl"

uniform mat3 uRayFromScreen;  // takes (x, y, 1)
uniform vec2 uGrain;          // strength, and size
uniform vec2 uGrainTurn;      // cosine and sine: the ground stays still while the sky turns
uniform float uLineMm;        // the width of a painted line, or 0

in vec2 vScreen;
layout(location = 0) out vec4 oColor;

// The stage gets a wider lens than the ball, as in a photograph stacked to keep its subject sharp.
const float kStageBlur = 2.2;

// Four values from -1 to 1 for a lattice point.
vec4 hashOf(vec2 cell) {
  highp uvec2 key = uvec2(ivec2(cell) + 1048576) * uvec2(0x9e3779b1u, 0x85ebca77u);
  highp uint h = key.x + key.y;
  h = (h ^ (h >> 15)) * 0x2c1b3c6du;
  h = (h ^ (h >> 13)) * 0x297a2d39u;
  return vec4((uvec4(h) >> uvec4(0u, 8u, 16u, 24u)) & 255u) / 127.5 - 1.0;
}

vec4 valueNoise(vec2 p) {
  vec2 cell = floor(p);
  vec2 t = smoothstep(0.0, 1.0, p - cell);
  return mix(mix(hashOf(cell), hashOf(cell + vec2(1.0, 0.0)), t.x),
             mix(hashOf(cell + vec2(0.0, 1.0)), hashOf(cell + 1.0), t.x), t.y);
}

// Grit stands up from the ground, so it keeps its shape on screen where flat marks would be
// squeezed: the noise is stretched away from the eye. Blur leaves only its coarser octaves.
vec4 grainAt(vec2 place, float blurMm) {
  vec2 p = place * vec2(1.0, mix(0.25, 1.0, clamp01(normalize(uEye.xyz).y)));
  vec4 sum = vec4(0.0);
  float cellMm = uGrain.y;
  float weight = 1.0;
  for (int octave = 0; octave < 5; ++octave) {
    p = mat2(0.8, 0.6, -0.6, 0.8) * p;
    sum += valueNoise(p / cellMm) * (weight * (1.0 - smoothstep(0.45, 1.5, blurMm / cellMm)));
    cellMm *= octave < 2 ? 2.1 : 5.0;
    weight *= 0.5;
  }
  return uGrain.x * sum;
}

// The share of a pixel that a court's painted line covers. `stretch` is how far the slant of the
// ground lengthens the pixel.
float paintAt(vec2 place, float blurMm, float stretch) {
  float offMm = abs(dot(place, vec2(0.42, 0.9075)) + 3.6 * uMaterial.radiusMm + 0.5 * uLineMm);
  float softMm = 0.5 + 0.7 * blurMm * stretch;
  return smoothstep(-softMm, softMm, offMm + 0.5 * uLineMm) - smoothstep(-softMm, softMm, offMm - 0.5 * uLineMm);
}

void main() {
  vec3 d = normalize(uRayFromScreen * vec3(vScreen, 1.0));
  // Rays that pass over the horizon are stopped far away, where the ground has faded.
  vec3 position = uEye.xyz + d * ((groundY() - uEye.y) / min(d.y, -1e-3));
  float onGround = d.y < 0.0 && uEye.y > groundY() ? uGround.a * groundFade(position) : 0.0;
  float blurMm = mix(pixelMm(position), footprintMm(position), kStageBlur);
  const vec3 kUp = vec3(0.0, 1.0, 0.0);
#ifdef SHADOW_ONLY
  float kept = groundLight(position, kUp, blurMm, 1.0).g / max(groundLight(position, kUp, blurMm, 0.0).g, 1e-6);
  float near = 1.0 - smoothstep(2.0, 4.0, length(position.xz) / uMaterial.radiusMm);
  oColor = vec4(0.0, 0.0, 0.0, clamp01(1.0 - kept) * onGround * near);
#else
  vec2 place = mat2(uGrainTurn.x, uGrainTurn.y, -uGrainTurn.y, uGrainTurn.x) * position.xz;
  vec4 grain = grainAt(place, blurMm);
  float paint = paintAt(place + 2.0 * grain.xy, blurMm, 1.0 / max(-d.y, 0.02));
  vec3 N = normalize(kUp + 0.55 * vec3(grain.x, 0.0, grain.y));
  vec3 albedo = mix(uGround.rgb * exp2(0.9 * grain.z + vec3(0.25, 0.1, 0.0) * grain.w), vec3(0.66 + 0.2 * grain.z), paint);
  vec3 ground = albedo * groundLight(position, N, blurMm, 1.0);

  // The lens blurs what is far away; a ring of taps hides the sky's texels.
  float blurRad = max(3.0 * kStageBlur * uLens.x / uLens.y, 0.01);
  vec3 sky = vec3(0.0);
  for (int tap = 0; tap < 4; ++tap) {
    vec2 offset = 0.4 * blurRad * vec2(cos(1.571 * float(tap) + 0.46), sin(1.571 * float(tap) + 0.46));
    sky += 0.25 * skyAt(normalize(d + offset.x * normalize(uRayFromScreen[0]) + offset.y * normalize(uRayFromScreen[1])), blurRad);
  }
  oColor = vec4(mix(sky, ground, onGround), 1.0);
#endif
}
