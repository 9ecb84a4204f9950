// The type of the lights that a host, such as the viewer or a game engine, gives to the library (see host.glsl), and
// the felt's fluorescence.
#include "material.glsl"

// Only the first KEY_LIGHTS lights make glints and highlights. The others are cheaper fill lights.
#ifndef KEY_LIGHTS
#define KEY_LIGHTS LIGHT_COUNT
#endif

// One light, as it arrives at the point that is being shaded.
struct Light {
  vec3 L;           // The unit direction toward the light.
  vec3 irradiance;  // The irradiance on a surface that faces the light.
  float radius;     // The sine of the light's angular radius.
};

// Returns how strongly felt of this albedo fluoresces. Optic yellow dye re-emits blue light as green, which is why a
// tennis ball's shadows are green under a blue sky. Felt that absorbs no blue does not fluoresce.
float fluorescenceOf(vec3 albedo) { return uMaterial.fluorescence * clamp01(1.0 - albedo.b / max(albedo.g, 1e-3)); }

// Returns the colour `light` as felt of this albedo responds to it, with part of its green channel driven by its blue
// channel. White light is unchanged.
vec3 fluoresce(vec3 light, vec3 albedo) {
  return vec3(light.r, mix(light.g, light.b, fluorescenceOf(albedo)), light.b);
}
