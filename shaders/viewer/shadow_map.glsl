// A mesh's shadow on itself, from its depth as the first light sees it.
#include "material.glsl"

uniform highp sampler2D uShadowMap;
uniform mat4 uShadowFromLocal;  // to the map's coordinates and depth, each from 0 to 1
uniform float uShadowSpanMm;    // what that range covers

vec2 sunflower(int i, int count) {
  float angle = 2.39996323 * float(i);
  return sqrt((float(i) + 0.5) / float(count)) * vec2(cos(angle), sin(angle));
}

// How far toward the light the mesh lies from `place`, at an offset across the map.
float blockerMm(vec3 place, vec2 offsetMm) {
  vec2 uv = place.xy + offsetMm / uShadowSpanMm;
  float depth = textureLod(uShadowMap, uv, 0.0).r;
  return depth < 1.0 && uv == clamp(uv, 0.0, 1.0) ? (place.z - depth) * uShadowSpanMm : -1e4;
}

// Felt lets light a little way in and round, so only what stands well clear of a point shades it.
float meshShadow(vec3 position, float radius) {
  const int kTaps = 12;
  vec3 place = (uShadowFromLocal * vec4(position, 1.0)).xyz;
  float spreadMm = 0.5 * uMaterial.napHeightMm + uShadowSpanMm * (0.003 + 0.07 * radius);
  float clearMm = 1.0 + 0.5 * uMaterial.napHeightMm;
  float blocked = 0.0;
  for (int i = 0; i < kTaps; ++i) {
    vec2 offsetMm = spreadMm * sunflower(i, kTaps);
    float slackMm = clearMm + 2.0 * length(offsetMm);
    blocked += smoothstep(slackMm, 2.5 * slackMm, blockerMm(place, offsetMm));
  }
  return 1.0 - WITH_SHADOWS * 0.94 * blocked / float(kTaps);
}
