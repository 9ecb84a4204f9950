#version 300 es
// What lies behind the subject: the sky and, with GROUND, a court or a TABLE. With HIGH the ground's
// relief hides and shadows itself, and it is drawn sharp, for bokeh.frag; otherwise the lens's blur
// is left to the textures' mips.
precision highp float;
#include "stage_ray.glsl"
#ifdef TABLE
#include "table.glsl"
#else
#include "court.glsl"
#endif

uniform vec2 uGroundTurn;  // cosine and sine: the ground stays still while the sky turns
layout(location = 0) out vec4 oColor;

// Relief is traced only where a pixel, with its blur, is finer than this.
const vec2 kReliefFadeMm = vec2(1.2, 2.4);

vec2 placeOf(vec3 v) { return mat2(uGroundTurn.x, uGroundTurn.y, -uGroundTurn.y, uGroundTurn.x) * v.xz; }

// A cubic B-spline in four taps (Sigg and Hadwiger 2005), as the sky is enlarged many times.
vec3 smoothSky(vec3 d) {
#ifdef HIGH
  const float kLevel = 0.0;
#else
  const float kLevel = 1.0;  // for the lens's blur
#endif
  vec2 size = vec2(textureSize(uSky, int(kLevel)));
  vec2 at = skyUv(d) * size - 0.5;
  vec2 t = fract(at);
  vec2 s = 1.0 - t;
  vec2 first = s * s * s / 6.0;
  vec2 last = t * t * t / 6.0;
  vec2 lowShare = first + 2.0 / 3.0 - t * t + 3.0 * last;
  vec2 low = (floor(at) + 0.5 - first / lowShare) / size;
  vec2 high = (floor(at) + 1.5 + last / (1.0 - lowShare)) / size;
  return mix(mix(textureLod(uSky, high, kLevel).rgb, textureLod(uSky, vec2(low.x, high.y), kLevel).rgb, lowShare.x),
             mix(textureLod(uSky, vec2(high.x, low.y), kLevel).rgb, textureLod(uSky, low, kLevel).rgb, lowShare.x), lowShare.y);
}

// How high a ray is when it meets the relief. It would reach level ground at `place`, and `run` is
// its way back for each millimetre of height. The steps shorten toward the ground, where grit is fine.
float reliefHitMm(vec2 place, vec2 run, float widthMm, bool isTraced) {
  const float kSteps = 20.0;
  const float kFloorMm = -0.25;
  float heightMm = isTraced ? kGroundHeightsMm.y : 0.0;
  float clearMm = kGroundHeightsMm.y;
  for (float left = isTraced ? kSteps - 1.0 : -1.0; left >= 0.0; left -= 1.0) {
    float nextMm = mix(kFloorMm, kGroundHeightsMm.y, square(left / kSteps));
    float nextClearMm = nextMm - grainAt(place + run * nextMm, widthMm).heightMm;
    if (nextClearMm < 0.0) return mix(heightMm, nextMm, clearMm / (clearMm - nextClearMm));
    heightMm = nextMm;
    clearMm = nextClearMm;
  }
  return heightMm;
}

// The share of a light that the relief lets by. `way` leads toward it, and climbs by `rise`.
float reliefLit(vec2 place, float heightMm, vec2 way, float rise, float softness, float widthMm, bool isTraced) {
  const vec2 kReachMm = vec2(0.2, 4.0);
  float lit = 1.0;
  for (float awayMm = isTraced ? kReachMm.x : kReachMm.y; awayMm < kReachMm.y; awayMm *= 1.8) {
    float clearMm = heightMm + rise * awayMm - grainAt(place + way * awayMm, widthMm).heightMm;
    lit = min(lit, clamp01(0.7 + clearMm / (softness * awayMm)));
  }
  return lit;
}

// What a glossy ground mirrors at a glancing angle: the sky, or the ball in its way.
vec3 groundSheen(vec3 position, vec3 d, vec3 N) {
  vec3 R = unitOrZero(reflect(d, N));
  R.y = abs(R.y);
  vec3 seen = skyAt(R, kMirrorBlurRad);
#ifndef MESH_STAGE
  const float kUndersideLight = 0.5;  // by eye
  float along = max(-dot(position, R), 0.0);
  float softMm = 1.0 + kMirrorBlurRad * along;
  float hidden = 1.0 - smoothstep(-softMm, softMm, length(position + R * along) - uStage.y);
  seen = mix(seen, kUndersideLight * uBounceColor * hostAmbient(unitOrZero(position + 0.6 * R * along)), hidden);
#endif
  return seen * mix(0.04, 1.0, square(square(1.0 - clamp01(-dot(d, N)))));
}

vec3 groundRadiance(StageRay ray) {
  const float kMinDip = 0.12;        // the sine of the lowest angle that relief is traced at
  const float kSlopeStepMm = 0.125;    // a texel
  const float kHollowShadePerMm = 2.2;  // by eye
  float dip = max(-ray.direction.y, 0.01);
  vec2 grainScale = vec2(1.0, mix(kGlancingGrainScale, 1.0, clamp01(normalize(uEye.xyz).y)));
  vec2 place = placeOf(ray.position);
  float blurMm = length(vec2(ray.pixelMm, ray.blurMm));
  float keyLit = 1.0;
#ifdef HIGH
  // The footprint is long and thin; filters take a width between its sides.
  float widthMm = ray.pixelMm * inversesqrt(dip);
  float grainMm = widthMm * grainScale.y;
  float relief = 1.0 - ramp(kReliefFadeMm, blurMm);
  vec2 run = -placeOf(ray.direction) * (relief / max(dip, kMinDip));
  place += run * reliefHitMm(place * grainScale, run * grainScale, grainMm, relief > 0.0);
#else
  float widthMm = length(vec2(ray.pixelMm * inversesqrt(dip), 0.7 * ray.blurMm / dip));
  float grainMm = widthMm * grainScale.y;
#endif
  vec2 at = place * grainScale;
  Grain grain = grainAt(at, grainMm);
  float stepMm = max(kSlopeStepMm, grainMm);
  vec2 slope = (vec2(grainAt(at + vec2(stepMm, 0.0), grainMm).heightMm, grainAt(at + vec2(0.0, stepMm), grainMm).heightMm) - grain.heightMm) / stepMm;
  slope = mat2(uGroundTurn.x, -uGroundTurn.y, uGroundTurn.y, uGroundTurn.x) * slope;
  vec3 N = normalize(kUp - vec3(slope.x, 0.0, slope.y));
#if defined(HIGH) && LIGHT_COUNT > 0
  Light key = hostLight(0, ray.position);
  keyLit = mix(1.0, reliefLit(at, grain.heightMm, placeOf(key.L) * grainScale, key.L.y, 0.15 + key.radius, grainMm, relief > 0.0), relief);
#endif
  Covering covering = coveringAt(place, grain, widthMm);
  float open = covering.open * min(0.85 + kHollowShadePerMm * max(grain.heightMm, -0.25), 1.1);
  return open * (covering.albedo * groundLight(ray.position, N, blurMm, 1.0, keyLit) +
                 groundSheen(ray.position, ray.direction, N) * (covering.gloss * sqrt(grain.tone) * crushedLight(ray.position)));
}

void main() {
  StageRay ray = stageRay();
  vec3 radiance = vec3(0.0);
#ifdef GROUND
  if (kEndsAtFarEdge) {
    float softMm = ray.pixelMm / max(-ray.direction.y, 0.01);
#ifndef HIGH
    softMm *= 1.0 + ray.blurMm / ray.pixelMm;
#endif
    ray.onGround *= clamp01(0.5 - beyondMm(uFarEdge, placeOf(ray.position)) / softMm);
  }
  if (ray.onGround > 0.0) radiance = groundRadiance(ray) * ray.onGround;
#endif
  if (ray.onGround < 1.0) radiance += smoothSky(ray.direction) * (1.0 - ray.onGround);
  oColor = vec4(min(radiance, kMaxRadiance), 1.0);
}
