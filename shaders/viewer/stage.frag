#version 300 es
// What lies behind the ball: sky and ground or, with SHADOW_ONLY, just its shadow, as opacity.
// Each pixel is traced through LENS_RAYS points of the lens.
precision highp float;
#include "ground.glsl"
#include "view.glsl"

#ifndef LENS_RAYS
#define LENS_RAYS 2
#endif

uniform mat3 uRayFromScreen;         // takes (x, y, 1)
uniform vec2 uStageLens;             // as uLens
uniform highp sampler2D uGroundMap;  // see viewer/scene/ground.hpp
uniform vec3 uGroundLook;            // the map's side, the width of a painted line or 0, and the gloss
uniform vec2 uGroundTurn;            // cosine and sine: the ground stays still while the sky turns

in vec2 vScreen;
layout(location = 0) out vec4 oColor;

const vec3 kUp = vec3(0.0, 1.0, 0.0);
const vec3 kPaint = vec3(0.7, 0.69, 0.65);

vec2 placeOf(vec3 position) { return mat2(uGroundTurn.x, uGroundTurn.y, -uGroundTurn.y, uGroundTurn.x) * position.xz; }

// Rays that pass over the horizon are stopped far away, where the ground has faded.
vec3 groundHit(vec3 from, vec3 d) { return from + d * ((groundY() - from.y) / min(d.y, -1e-3)); }

// Grit stands up from the ground, so it keeps its shape on screen where flat marks would be
// squeezed: the map is stretched away from the eye.
vec4 groundTexel(vec2 place, float widthMm) {
  vec2 uv = place * vec2(1.0, mix(0.2, 1.0, clamp01(normalize(uEye.xyz).y))) / uGroundLook.x;
  return textureLod(uGroundMap, uv + 0.37, log2(widthMm * float(textureSize(uGroundMap, 0).x) / uGroundLook.x));
}

// The share of a pixel that a court's painted line covers. It has chipped where `worn` is high.
float paintAt(vec2 place, float softMm, float worn) {
  float offMm = abs(dot(place, vec2(0.42, 0.9075)) + 3.6 * uStage.y + 0.5 * uGroundLook.y) + 3.0 * worn;
  float inside = smoothstep(-softMm, softMm, offMm + 0.5 * uGroundLook.y) - smoothstep(-softMm, softMm, offMm - 0.5 * uGroundLook.y);
  return inside * (1.0 - smoothstep(0.12, 0.4, worn));
}

// What a glossy ground mirrors at a glancing angle: the sky, or the ball in its way.
vec3 groundSheen(vec3 position, vec3 d, vec3 N) {
  vec3 R = unitOrZero(reflect(d, N));
  R.y = abs(R.y);
  float along = max(-dot(position, R), 0.0);
  float softMm = 1.0 + 0.35 * along;
  float hidden = 1.0 - smoothstep(-softMm, softMm, length(position + R * along) - uStage.y);
#ifdef MESH_STAGE
  hidden = 0.0;
#endif
  vec3 seen = mix(skyAt(R, 0.3), uMaterial.feltColor * hostAmbient(unitOrZero(position + 0.6 * R * along)), hidden);
  return seen * (uGroundLook.z * mix(0.04, 1.0, square(square(1.0 + d.y))));
}

void main() {
  vec3 d = normalize(uRayFromScreen * vec3(vScreen, 1.0));
  vec3 position = groundHit(uEye.xyz, d);
  float onGround = d.y < 0.0 && uEye.y > groundY() ? uGround.a * groundFade(position) : 0.0;
  float blurMm = length(vec2(pixelMm(position), uStageLens.x * (distance(uEye.xyz, position) / uStageLens.y - 1.0)));
#ifdef SHADOW_ONLY
  float kept = groundLight(position, kUp, blurMm, 1.0).g / max(groundLight(position, kUp, blurMm, 0.0).g, 1e-6);
  float near = 1.0 - smoothstep(2.0, 4.0, length(position.xz) / uStage.y);
  oColor = vec4(0.0, 0.0, 0.0, clamp01(1.0 - kept) * onGround * near);
#else
  // Each ray is filtered over its share of the lens.
  float perRay = 1.0 / float(LENS_RAYS);
  float rayMm = max(pixelMm(position), 0.8 * blurMm * sqrt(perRay));
  float rayRad = max(1.2 * uStageLens.x / uStageLens.y * sqrt(perRay), 0.012);
  vec3 right = normalize(uRayFromScreen[0]);
  vec3 above = normalize(uRayFromScreen[1]);
  vec2 arm = vec2(0.5 * uStageLens.x, 0.0);
  vec4 texel = vec4(0.0);
  vec3 sky = vec3(0.0);
  for (int i = 0; i < LENS_RAYS; ++i) {
    arm = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * arm;  // the golden angle
    vec3 offset = (arm.x * right + arm.y * above) * sqrt((float(i) + 0.5) * perRay);
    vec3 ray = normalize(d * uStageLens.y - offset);
    texel += perRay * groundTexel(placeOf(groundHit(uEye.xyz + offset, ray)), rayMm);
    sky += perRay * skyAt(ray, rayRad);
  }

  // The same map, much larger, gives the stains that hide its repeats.
  vec2 place = placeOf(position);
  float stain = groundTexel(mat2(0.8, 0.6, -0.6, 0.8) * place * 0.09, max(0.09 * blurMm, 1.6)).r;
  float tone = 4.0 * texel.r * texel.r;
  vec2 slope = 2.0 * unbias(texel.gb);
  slope = mat2(uGroundTurn.x, -uGroundTurn.y, uGroundTurn.y, uGroundTurn.x) * slope;
  vec3 N = normalize(kUp - vec3(slope.x, 0.0, slope.y));
  float paint = paintAt(place, 0.5 + 0.5 * blurMm / max(-d.y, 0.02), 0.5 - texel.r + 2.0 * (0.5 - stain));
  vec3 albedo = mix(uGround.rgb * (tone * mix(1.0, 2.0 * stain, 0.7)), kPaint * sqrt(tone), paint);
  albedo = mix(albedo, uMaterial.feltColor, texel.a);
  vec3 ground = albedo * groundLight(position, N, blurMm, 1.0) + groundSheen(position, d, N) * sqrt(tone);
  oColor = vec4(mix(sky, ground, onGround), 1.0);
#endif
}
