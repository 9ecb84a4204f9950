// feltview's sky, and the lighting of the ground that the subject (the ball or the mesh) rests on. Everything is in
// the sky's frame, with +Y up. Define MESH_STAGE if the subject is a mesh.
//
// Fuzz is the short, loose fibres that soften the outline.
#include "host.glsl"

uniform highp sampler2D uSky;  // An equirectangular map of the sky, seen from inside, without the lights.
uniform vec3 uSkyAmbient;      // The sky's irradiance on level ground, divided by π.
uniform vec3 uBounceColor;     // The felt's colour, which tints the light that it reflects onto the ground.
uniform vec4 uGround;          // rgb: the ground's albedo. a: 1 if there is a ground, and otherwise 0.

uniform vec2 uStage;  // x: the ground's distance below the origin. y: the subject's radius. Both are in millimetres.

// The normal of level ground.
const vec3 kUp = vec3(0.0, 1.0, 0.0);

// Returns the y coordinate of the ground plane, in millimetres.
float groundY() { return -uStage.x; }

// The half-width of uGroundShadow on the ground, in subject radii.
const float kGroundShadowRadii = 3.5;

// Returns the coordinates in uSky of the direction `d`.
vec2 skyUv(vec3 d) { return vec2(0.5 + angleOf(d.z, d.x) / (2.0 * kPi), angleOf(length(d.xz), d.y) / kPi); }

// Returns the sky's radiance in the direction `d`, averaged over a filter that is `blurRad` radians wide.
vec3 skyAt(vec3 d, float blurRad) {
  return textureLod(uSky, skyUv(d), log2(blurRad * float(textureSize(uSky, 0).y) / kPi)).rgb;
}

// Returns the fraction of a light that passes the ball, from the overlap of their two discs as seen from `position`.
// `blurMm` is the diameter of the camera's blur on the ground, from defocus and the pixel's size; it softens the
// shadow.
float ballShadow(vec3 position, Light light, float blurMm) {
  const float kFuzzMm = 0.3;  // The fuzz enlarges the ball, and softens even the sun's shadow.
  float distanceMm = length(position);
  // These are the angular radii of the two discs, in radians. Light.radius holds the sine of that angle, and not a
  // length, so asin() recovers the angle.
  float ballRad = asin(min((uMaterial.radiusMm + kFuzzMm) / distanceMm, 1.0));
  float lightRad = asin(light.radius) + (kFuzzMm + 0.5 * blurMm) / distanceMm;
  // This is the angle between the discs' centres.
  float separationRad = acos(clamp(-dot(position, light.L) / distanceMm, -1.0, 1.0));
  return 1.0 - min(square(ballRad / lightRad), 1.0) *
                   (1.0 - smoothstep(abs(ballRad - lightRad), ballRad + lightRad, separationRad));
}

#ifdef MESH_STAGE
uniform highp sampler2D uGroundShadow;  // r: the first light's visibility. g: the sky's. ground_shadow.frag writes it.

// Returns 1, for no extra darkening: uGroundShadow already holds the occlusion where a mesh touches the ground.
float contactOcclusion(vec3 position) { return 1.0; }

// Returns the irradiance on the ground around a mesh, divided by π. `N` is the ground's bumped normal, and `blurMm` is
// not used. `shadowWeight` is 0 to leave the mesh's shadow out, and `keyVisibility` is the fraction of the first light
// that the ground's own relief lets through. The other lights share the sky's visibility.
vec3 groundLight(vec3 position, vec3 N, float blurMm, float shadowWeight, float keyVisibility) {
  vec2 mapPosition = position.xz / (kGroundShadowRadii * uStage.y);
  // Four taps on a rotated grid hide the map's noise.
  vec2 tapOffset = vec2(0.5, 1.0) / vec2(textureSize(uGroundShadow, 0));
  vec2 visibility = vec2(0.0);
  for (int i = 0; i < 4; ++i) {
    tapOffset = vec2(-tapOffset.y, tapOffset.x);
    visibility += 0.25 * textureLod(uGroundShadow, 0.5 + 0.5 * mapPosition + tapOffset, 0.0).rg;
  }
  // The shadow fades out over the outer fifth of the map.
  visibility =
      mix(vec2(1.0), visibility, shadowWeight * clamp01(5.0 - 5.0 * max(abs(mapPosition.x), abs(mapPosition.y))));
  vec3 light = uSkyAmbient * mix(0.25 * uBounceColor, vec3(1.0), visibility.y);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light lamp = hostLight(i, position);
    light += lamp.irradiance * (smoothstep(-0.02, 0.02, lamp.L.y) * clamp01(dot(N, lamp.L)) *
                                (i == 0 ? visibility.x * keyVisibility : visibility.y) / kPi);
  }
  return light;
}
#else
// Returns the occlusion near the contact point, where the ball's crushed fuzz blocks most of the remaining light. The
// constants are tuned by eye.
float contactOcclusion(vec3 position) {
  const float kFuzzGapMm = 9.0;  // The gap between the ball and the ground at which the occlusion ends.
  const float kMinLight = 0.1;   // The fraction of the light that remains at the contact point.
  return mix(kMinLight, 1.0, smoothstep(0.0, kFuzzGapMm, length(position) - uMaterial.radiusMm));
}

// Returns the irradiance on the ground at `position`, divided by π. `N` is the ground's bumped normal, and `blurMm` is
// the diameter of the camera's blur there, from defocus and the pixel's size. `shadowWeight` is 0 to leave the ball
// out, and `keyVisibility` is the fraction of the first light that the ground's own relief lets through.
vec3 groundLight(vec3 position, vec3 N, float blurMm, float shadowWeight, float keyVisibility) {
  // Both constants are tuned by eye. In photographs, the ground under a ball is darker than under a smooth sphere.
  const float kSkyShadowGain = 1.9;   // The ball hides as much sky as this many overlapping smooth spheres would.
  const float kBounceStrength = 0.5;  // The factor on the light that the ball reflects onto the ground.
  float distanceMm = length(position);
  // This is the ball's form factor: the part of the ground's hemisphere in which bounced light replaces the sky.
  float formFactor = shadowWeight * min(square(uMaterial.radiusMm / distanceMm) * -position.y / distanceMm, 1.0);
  formFactor = 1.0 - pow(max(1.0 - formFactor, 1e-6), kSkyShadowGain);
  // `direct` is the lights' irradiance here, with shadows. `unshadowed` is that of the sky and the lights on open
  // ground, and `ballIrradiance` is that on the side of the ball that faces this point; these two are divided by π.
  vec3 direct = vec3(0.0);
  vec3 unshadowed = uSkyAmbient;
  vec3 ballIrradiance = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, position);
    // This is 0 for a light below the horizon, or one that the ground's bumps hide.
    float above = smoothstep(-0.02, 0.02, light.L.y) * (i == 0 ? keyVisibility : 1.0);
    direct += light.irradiance *
              (above * clamp01(dot(N, light.L)) * mix(1.0, ballShadow(position, light, blurMm), shadowWeight));
    unshadowed += light.irradiance * clamp01(light.L.y) / kPi;
    ballIrradiance += light.irradiance * square(clamp01(0.25 + 0.75 * dot(position, light.L) / distanceMm)) / kPi;
  }
  // The side of the ball that faces this point is also lit by the sky and by the ground.
  float skyFacing = 1.0 + position.y / distanceMm;
  ballIrradiance +=
      0.5 * skyFacing * uSkyAmbient + unshadowed * uGround.rgb * (1.0 - formFactor) * (1.0 - 0.5 * skyFacing);
  return (direct / kPi + mix(uSkyAmbient, kBounceStrength * uBounceColor * ballIrradiance, formFactor)) *
         mix(1.0, contactOcclusion(position), shadowWeight);
}

#endif

// Returns the ground's opacity. In the distance, the ground fades into the lower half of the sky map.
float groundFade(vec3 position) {
  const vec2 kFadeRadii = vec2(20.0, 110.0);  // The range of the fade, in subject radii.
  return 1.0 - smoothstep(kFadeRadii.x, kFadeRadii.y, length(position.xz) / uStage.y);
}
