// What a host, such as the viewer or a game engine, gives the library: see host.glsl.
#include "material.glsl"

#ifndef KEY_LIGHTS
#define KEY_LIGHTS LIGHT_COUNT
#endif

struct Light {
  vec3 L;           // toward the light
  vec3 irradiance;  // on a surface that faces it
  float radius;     // sine of its angular radius
};

// Optic yellow turns blue light green, which is why its shadows are green under a blue sky. White
// light, and felt that absorbs no blue, are unchanged.
float dyeOf(vec3 albedo) { return uMaterial.fluorescence * clamp01(1.0 - albedo.b / max(albedo.g, 1e-3)); }

vec3 fluoresce(vec3 light, vec3 albedo) { return vec3(light.r, mix(light.g, light.b, dyeOf(albedo)), light.b); }
