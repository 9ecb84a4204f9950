#version 300 es
// Draws the stage, which is everything behind the subject: the sky and, with GROUND, a court (or a table, with
// TABLE). With HIGH, the ground's relief has parallax and self-shadowing, and is drawn sharp for bokeh.frag to blur.
// Without HIGH, coarser mip levels approximate the defocus blur.
//
// The subject is the ball or the mesh on show. MESH_STAGE means that the subject is a mesh. HIGH selects the high
// quality.
precision highp float;
#include "stage_ray.glsl"
#ifdef TABLE
#include "table.glsl"
#else
#include "court.glsl"
#endif

uniform vec2 uGroundRotation;  // The cosine and sine of a rotation that keeps the ground still while the sky rotates.
layout(location = 0) out vec4 oColor;

// The relief fades out over this range of pixel widths, which include the defocus blur.
const vec2 kReliefFadeMm = vec2(1.2, 2.4);

// Converts a point or a vector from the sky's frame to the ground's two-dimensional frame.
vec2 toGroundFrame(vec3 v) { return mat2(uGroundRotation.x, uGroundRotation.y, -uGroundRotation.y, uGroundRotation.x) * v.xz; }

// Returns the sky's radiance in the direction `d`. It uses a cubic B-spline filter in four taps (Sigg and Hadwiger
// 2005), because the sky map is magnified many times.
vec3 smoothSky(vec3 d) {
#ifdef HIGH
  const float kLevel = 0.0;  // The mip level of the sky map.
#else
  const float kLevel = 1.0;  // A coarser mip level approximates the defocus blur.
#endif
  vec2 size = vec2(textureSize(uSky, int(kLevel)));
  vec2 coord = skyUv(d) * size - 0.5;
  vec2 t = fract(coord);
  vec2 s = 1.0 - t;
  // These are the B-spline's weights for the first and last of four texels. `low` and `high` are the coordinates of the
  // bilinear taps that each blend two of the four.
  vec2 first = s * s * s / 6.0;
  vec2 last = t * t * t / 6.0;
  vec2 lowWeight = first + 2.0 / 3.0 - t * t + 3.0 * last;
  vec2 low = (floor(coord) + 0.5 - first / lowWeight) / size;
  vec2 high = (floor(coord) + 1.5 + last / (1.0 - lowWeight)) / size;
  return mix(mix(textureLod(uSky, high, kLevel).rgb, textureLod(uSky, vec2(low.x, high.y), kLevel).rgb, lowWeight.x),
             mix(textureLod(uSky, vec2(high.x, low.y), kLevel).rgb, textureLod(uSky, low, kLevel).rgb, lowWeight.x),
             lowWeight.y);
}

// Returns the height at which a ray hits the ground's relief (parallax occlusion mapping). The ray would reach height
// 0 at `position`, and `offsetPerMm` is its horizontal offset per millimetre of height. The steps get shorter toward
// the ground, where the grit is fine.
// Relief here means the bumps of the ground, and not the felt's. `isTraced` is false to skip the search.
float reliefHitMm(vec2 position, vec2 offsetPerMm, float widthMm, bool isTraced) {
  const float kSteps = 20.0;     // The number of heights that are tested.
  const float kFloorMm = -0.25;  // The lowest height that is tested.
  float heightMm = isTraced ? kGroundHeightRangeMm.y : 0.0;
  // This is the ray's height above the relief at the previous step.
  float clearanceMm = kGroundHeightRangeMm.y;
  for (float stepsLeft = isTraced ? kSteps - 1.0 : -1.0; stepsLeft >= 0.0; stepsLeft -= 1.0) {
    float nextMm = mix(kFloorMm, kGroundHeightRangeMm.y, square(stepsLeft / kSteps));
    float nextClearanceMm = nextMm - grainAt(position + offsetPerMm * nextMm, widthMm).heightMm;
    if (nextClearanceMm < 0.0) return mix(heightMm, nextMm, clearanceMm / (clearanceMm - nextClearanceMm));
    heightMm = nextMm;
    clearanceMm = nextClearanceMm;
  }
  return heightMm;
}

// Returns the fraction of a light that the relief lets through to a point at `heightMm`. Per unit of distance, the ray
// toward the light moves horizontally by `toLight` and climbs by `rise`. `softness` is the penumbra's width as a slope,
// `widthMm` is the filter width, and `isTraced` is false to skip the search and return 1.
float reliefShadow(vec2 position, float heightMm, vec2 toLight, float rise, float softness, float widthMm,
                   bool isTraced) {
  const vec2 kDistanceRangeMm = vec2(0.2, 4.0);  // The first and the last distance that is sampled.
  float lit = 1.0;
  const float kStepGrowth = 1.8;  // The ratio of each distance to the one before.
  for (float distanceMm = isTraced ? kDistanceRangeMm.x : kDistanceRangeMm.y; distanceMm < kDistanceRangeMm.y;
       distanceMm *= kStepGrowth) {
    float clearanceMm = heightMm + rise * distanceMm - grainAt(position + toLight * distanceMm, widthMm).heightMm;
    lit = min(lit, clamp01(0.7 + clearanceMm / (softness * distanceMm)));
  }
  return lit;
}

// Returns the ground's reflection of the sky, or of the ball where the ball is in the way, with a Fresnel factor. `d`
// is the direction of the view ray.
vec3 groundReflection(vec3 position, vec3 d, vec3 N) {
  vec3 R = unitOrZero(reflect(d, N));
  R.y = abs(R.y);
  vec3 reflected = skyAt(R, kReflectionBlurRad);
#ifndef MESH_STAGE
  const float kUndersideLight = 0.5;  // The brightness of the ball's underside. Tuned by eye.
  // The ball is at the origin, and uStage.y is its radius. `along` is the distance to the ray's nearest point to it.
  float along = max(-dot(position, R), 0.0);
  float softMm = 1.0 + kReflectionBlurRad * along;
  float hidden = 1.0 - smoothstep(-softMm, softMm, length(position + R * along) - uStage.y);
  reflected =
      mix(reflected, kUndersideLight * uBounceColor * hostAmbient(unitOrZero(position + 0.6 * R * along)), hidden);
#endif
  // This is a Schlick-like Fresnel term, with a reflectance of 0.04 at normal incidence.
  return reflected * mix(0.04, 1.0, square(square(1.0 - clamp01(-dot(d, N)))));
}

// Returns the radiance of the ground where `ray` hits it.
vec3 groundRadiance(StageRay ray) {
  const float kMinSinDip = 0.12;        // The sine of the lowest view angle at which the relief is traced.
  const float kSlopeStepMm = 0.125;     // One texel of uGroundMap.
  const float kHollowShadePerMm = 2.2;  // The darkening per millimetre of depth in the relief. Tuned by eye.
  // The dip is the angle of the view ray below the horizon. The grain is the ground's fine texture.
  float sinDip = max(-ray.direction.y, 0.01);
  vec2 grainScale = vec2(1.0, mix(kGrazingGrainScale, 1.0, clamp01(normalize(uEye.xyz).y)));
  vec2 position = toGroundFrame(ray.position);
  // Three widths follow. `blurMm` is the diameter of the camera's blur, from the pixel's size and defocus. `widthMm` is
  // the filter width on the slanted ground, and `grainMm` is that width in the grain's stretched coordinates.
  float blurMm = length(vec2(ray.pixelMm, ray.blurMm));
  // This is the fraction of the first light that the ground's own bumps let through.
  float keyVisibility = 1.0;
#ifdef HIGH
  // The footprint is long and thin, so the filter width is the geometric mean of its sides.
  float widthMm = ray.pixelMm * inversesqrt(sinDip);
  float grainMm = widthMm * grainScale.y;
  float reliefWeight = 1.0 - ramp(kReliefFadeMm, blurMm);
  vec2 offsetPerMm = -toGroundFrame(ray.direction) * (reliefWeight / max(sinDip, kMinSinDip));
  position += offsetPerMm * reliefHitMm(position * grainScale, offsetPerMm * grainScale, grainMm, reliefWeight > 0.0);
#else
  float widthMm = length(vec2(ray.pixelMm * inversesqrt(sinDip), 0.7 * ray.blurMm / sinDip));
  float grainMm = widthMm * grainScale.y;
#endif
  vec2 coord = position * grainScale;
  Grain grain = grainAt(coord, grainMm);
  float stepMm = max(kSlopeStepMm, grainMm);
  vec2 slope = (vec2(grainAt(coord + vec2(stepMm, 0.0), grainMm).heightMm,
                     grainAt(coord + vec2(0.0, stepMm), grainMm).heightMm) -
                grain.heightMm) /
               stepMm;
  slope = mat2(uGroundRotation.x, -uGroundRotation.y, uGroundRotation.y, uGroundRotation.x) * slope;
  vec3 N = normalize(kUp - vec3(slope.x, 0.0, slope.y));
#if defined(HIGH) && LIGHT_COUNT > 0
  Light key = hostLight(0, ray.position);
  keyVisibility = mix(1.0,
                      reliefShadow(coord, grain.heightMm, toGroundFrame(key.L) * grainScale, key.L.y, 0.15 + key.radius,
                                   grainMm, reliefWeight > 0.0),
                      reliefWeight);
#endif
  // grain.tone is a factor on the albedo. The 1.0 given to groundLight() includes the subject's shadow in full.
  GroundMaterial ground = groundMaterialAt(position, grain, widthMm);
  float visibility = ground.visibility * min(0.85 + kHollowShadePerMm * max(grain.heightMm, -0.25), 1.1);
  return visibility * (ground.albedo * groundLight(ray.position, N, blurMm, 1.0, keyVisibility) +
                       groundReflection(ray.position, ray.direction, N) *
                           (ground.gloss * sqrt(grain.tone) * contactOcclusion(ray.position)));
}

void main() {
  StageRay ray = stageRay();
  vec3 radiance = vec3(0.0);
#ifdef GROUND
  if (kEndsAtFarEdge) {
    // This is the distance over which the table's edge fades out.
    float softMm = ray.pixelMm / max(-ray.direction.y, 0.01);
#ifndef HIGH
    softMm *= 1.0 + ray.blurMm / ray.pixelMm;
#endif
    // uFarEdge is the line on the ground at which the table ends.
    ray.onGround *= clamp01(0.5 - lineDistanceMm(uFarEdge, toGroundFrame(ray.position)) / softMm);
  }
  // ray.onGround is the ground's opacity, which is 0 where the sky shows.
  if (ray.onGround > 0.0) radiance = groundRadiance(ray) * ray.onGround;
#endif
  if (ray.onGround < 1.0) radiance += smoothSky(ray.direction) * (1.0 - ray.onGround);
  oColor = vec4(min(radiance, kMaxRadiance), 1.0);
}
