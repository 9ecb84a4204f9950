// feltview's implementation of the host interface, through which the shader library gets its lighting. Another engine
// replaces this one file, and supplies LIGHT_COUNT and the four host functions. Directions are in the object's frame.
//
// LIGHT_COUNT is the number of lights. DISTANT_LIGHTS makes them all directional, which is faster, and SHADOW_MAP makes
// a mesh shadow itself from the first light.
#include "light.glsl"

#ifndef LIGHT_COUNT
#define LIGHT_COUNT 4
#endif

uniform vec4 uLightPlace[4];  // Each light's position (w = 1) or direction (w = 0). The strongest light is first.
uniform vec4 uLightColor[4];  // rgb: the irradiance at the origin. a: the sine of the light's angular radius.
uniform mat3 uSkyFromObject;  // Rotates directions into the environment's frame.
uniform highp sampler2DArray uEnvironment;  // Octahedral maps, 41 texels square, which environment.frag writes.
uniform float uEnvironmentRange;            // The radiance that a texel value of 1 represents.

#ifdef SHADOW_MAP
#include "shadow_map.glsl"
#endif

// Returns light number `index` as it arrives at `position`.
Light hostLight(int index, vec3 position) {
  vec3 irradiance = uLightColor[index].rgb;
#ifdef SHADOW_MAP
  if (index == 0) irradiance *= meshShadow(position, uLightColor[0].a);
#endif
  // w is 1 for a light at a position, and 0 for a directional one.
  vec4 source = uLightPlace[index];
#ifdef DISTANT_LIGHTS
  return Light(source.xyz, irradiance, uLightColor[index].a);
#else
  vec3 offset = source.xyz - position * source.w;
  float falloff = dot(source.xyz, source.xyz) / max(dot(offset, offset), 1e-6);
  return Light(unitOrZero(offset), irradiance * falloff, uLightColor[index].a);
#endif
}

// Samples the prefiltered environment. Layer 0 holds irradiance and layer 1 glossy reflection. Both are stored as
// square roots, and the result is linear.
vec3 environmentAt(vec3 direction, float layer) {
  // The outer texels' centres lie on the octahedron's folds, so filtering shows no line there.
  const float kUvHalfExtent = 0.5 - 0.5 / 41.0;
  vec2 uv = 0.5 + kUvHalfExtent * octahedralFromDirection(uSkyFromObject * direction);
  vec3 sqrtRadiance = textureLod(uEnvironment, vec3(uv, layer), 0.0).rgb;
  return sqrtRadiance * sqrtRadiance * uEnvironmentRange;
}

// Returns the irradiance from the environment on a surface with normal N, divided by π.
vec3 hostAmbient(vec3 N) { return environmentAt(N, 0.0); }

// Returns the environment's radiance around the reflection vector R, blurred for `roughness`. `ambient` is
// hostAmbient(N).
vec3 hostReflection(vec3 R, float roughness, vec3 ambient) {
  const float kGlossyRoughness = 0.25;  // The roughness that the glossy layer represents. Tuned by eye.
  const float kAmbientRoughness = 0.9;  // The roughness that `ambient` represents. Tuned by eye.
  return mix(environmentAt(R, 1.0), ambient, smoothstep(kGlossyRoughness, kAmbientRoughness, roughness));
}

// Converts a linear, premultiplied colour to the value that the fragment shader writes.
vec4 hostOutput(vec4 color) { return color; }
