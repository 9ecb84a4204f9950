// feltview's side of the shader library. Another engine replaces this one file, and supplies
// LIGHT_COUNT and the four host functions. Directions are in the object's frame.
#include "light.glsl"

#ifndef LIGHT_COUNT
#define LIGHT_COUNT 4
#endif

uniform vec4 uLightPlace[4];  // a position (w = 1) or a direction (w = 0); the strongest is first
uniform vec4 uLightColor[4];  // irradiance at the origin, and Light.radius
uniform mat3 uSkyFromObject;
uniform highp sampler2DArray uEnvironment;  // 41 texels square; see environment.frag
uniform float uEnvironmentRange;

#ifdef SHADOW_MAP
#include "shadow_map.glsl"
#endif

Light hostLight(int index, vec3 position) {
  vec3 irradiance = uLightColor[index].rgb;
#ifdef SHADOW_MAP
  if (index == 0) irradiance *= meshShadow(position, uLightColor[0].a);
#endif
  vec4 place = uLightPlace[index];
#ifdef DISTANT_LIGHTS
  return Light(place.xyz, irradiance, uLightColor[index].a);
#else
  vec3 offset = place.xyz - position * place.w;
  float falloff = dot(place.xyz, place.xyz) / max(dot(offset, offset), 1e-6);
  return Light(unitOrZero(offset), irradiance * falloff, uLightColor[index].a);
#endif
}

vec3 environmentAt(vec3 direction, float layer) {
  // The outer texels' centres lie on the octahedron's folds, so filtering shows no line there.
  const float kReach = 0.5 - 0.5 / 41.0;
  vec2 uv = 0.5 + kReach * octahedralFromDirection(uSkyFromObject * direction);
  vec3 root = textureLod(uEnvironment, vec3(uv, layer), 0.0).rgb;
  return root * root * uEnvironmentRange;
}

// Irradiance from the environment, over π.
vec3 hostAmbient(vec3 N) { return environmentAt(N, 0.0); }

// The environment's radiance about R, blurred for `roughness`. `ambient` is hostAmbient(N).
vec3 hostReflection(vec3 R, float roughness, vec3 ambient) {
  const vec2 kLayerRoughness = vec2(0.25, 0.9);  // by eye: what the sharp layer stands for, and what `ambient` does
  return mix(environmentAt(R, 1.0), ambient, smoothstep(kLayerRoughness.x, kLayerRoughness.y, roughness));
}

// What to write for a linear, premultiplied colour.
vec4 hostOutput(vec4 color) { return color; }
