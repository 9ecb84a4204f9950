// feltview's sky, and the ground that the ball rests on. All in the sky's frame, with +Y up.
#include "host.glsl"

uniform highp sampler2D uSky;  // equirect, seen from inside, without the lights
uniform vec3 uSkyAmbient;      // its irradiance on level ground, over π
uniform vec3 uBounceColor;     // the felt's, which tints the light that it throws on the ground
uniform vec4 uGround;          // albedo, and 1 if there is a ground

uniform vec2 uStage;           // how far below the origin the ground lies, and the subject's radius

const vec3 kUp = vec3(0.0, 1.0, 0.0);

float groundY() { return -uStage.x; }

// A mesh's shadow on the ground is drawn this far out.
const float kShadedRadii = 3.5;

vec2 skyUv(vec3 d) { return vec2(0.5 + angleOf(d.z, d.x) / (2.0 * kPi), angleOf(length(d.xz), d.y) / kPi); }

vec3 skyAt(vec3 d, float blurRad) { return textureLod(uSky, skyUv(d), log2(blurRad * float(textureSize(uSky, 0).y) / kPi)).rgb; }

// The share of a light that gets past the ball, from the overlap of their discs in the sky.
float ballShadow(vec3 position, Light light, float blurMm) {
  float away = length(position);
  float ball = asin(min((uMaterial.radiusMm + 0.3) / away, 1.0));
  float lamp = asin(light.radius) + (0.3 + 0.5 * blurMm) / away;  // fuzz softens even the sun's shadow
  float apart = acos(clamp(-dot(position, light.L) / away, -1.0, 1.0));
  return 1.0 - min(square(ball / lamp), 1.0) * (1.0 - smoothstep(abs(ball - lamp), ball + lamp, apart));
}

#ifdef MESH_STAGE
uniform highp sampler2D uGroundShadow;  // see ground_shadow.frag

float crushedLight(vec3 position) { return 1.0; }

// As below, around a mesh. The other lights are shaded as the sky is.
vec3 groundLight(vec3 position, vec3 N, float blurMm, float mesh, float keyLit) {
  vec2 place = position.xz / (kShadedRadii * uStage.y);
  // Four taps hide the map's noise.
  vec2 reach = vec2(0.5, 1.0) / vec2(textureSize(uGroundShadow, 0));
  vec2 kept = vec2(0.0);
  for (int i = 0; i < 4; ++i) {
    reach = vec2(-reach.y, reach.x);
    kept += 0.25 * textureLod(uGroundShadow, 0.5 + 0.5 * place + reach, 0.0).rg;
  }
  kept = mix(vec2(1.0), kept, mesh * clamp01(5.0 - 5.0 * max(abs(place.x), abs(place.y))));
  vec3 light = uSkyAmbient * mix(0.25 * uBounceColor, vec3(1.0), kept.y);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light lamp = hostLight(i, position);
    light += lamp.irradiance * (smoothstep(-0.02, 0.02, lamp.L.y) * clamp01(dot(N, lamp.L)) * (i == 0 ? kept.x * keyLit : kept.y) / kPi);
  }
  return light;
}
#else
// The fuzz that the ball crushes under itself shuts out most of the light that would still get in. By eye.
float crushedLight(vec3 position) {
  const float kFuzzGapMm = 9.0;
  const float kMinLight = 0.1;
  return mix(kMinLight, 1.0, smoothstep(0.0, kFuzzGapMm, length(position) - uMaterial.radiusMm));
}

// Irradiance over π on the ground at `position`, whose grain tilts it to `N`. `ball` is 0 to leave
// the ball out. `keyLit` is the share of the first light that the grain lets by.
vec3 groundLight(vec3 position, vec3 N, float blurMm, float ball, float keyLit) {
  // Both by eye: under photographed balls the ground is darker than under a smooth sphere.
  const float kSkyShadowGain = 1.9;
  const float kBounceShare = 0.5;
  float away = length(position);
  // The share of the ground's sky that the ball fills, and where it shows its own colour.
  float filled = ball * min(square(uMaterial.radiusMm / away) * -position.y / away, 1.0);
  filled = 1.0 - pow(max(1.0 - filled, 1e-6), kSkyShadowGain);
  vec3 direct = vec3(0.0);
  vec3 open = uSkyAmbient;
  vec3 onBall = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, position);
    float above = smoothstep(-0.02, 0.02, light.L.y) * (i == 0 ? keyLit : 1.0);
    direct += light.irradiance * (above * clamp01(dot(N, light.L)) * mix(1.0, ballShadow(position, light, blurMm), ball));
    open += light.irradiance * clamp01(light.L.y) / kPi;
    onBall += light.irradiance * square(clamp01(0.25 + 0.75 * dot(position, light.L) / away)) / kPi;
  }
  float level = 1.0 + position.y / away;
  onBall += 0.5 * level * uSkyAmbient + open * uGround.rgb * (1.0 - filled) * (1.0 - 0.5 * level);
  return (direct / kPi + mix(uSkyAmbient, kBounceShare * uBounceColor * onBall, filled)) * mix(1.0, crushedLight(position), ball);
}

#endif

// Far away, the ground gives way to the sky's own lower half.
float groundFade(vec3 position) { return 1.0 - smoothstep(20.0, 110.0, length(position.xz) / uStage.y); }
