// Implements the shader library's host functions for Godot, in place of shaders/host.glsl. Shading is linear
// in the incoming light, so it can be split. fragment() shades under a white sky only, which gives the
// albedo for Godot's ambient light, and light() shades under one light at a time.
#include "light.glsl"

#define LIGHT_COUNT 1

Light gLight;     // The one light that Godot's light() is shading. It is black in fragment().
float gSky;       // The sky's radiance: 1 in fragment(), and 0 in light().
vec3 gSkyNormal;  // The normal for which the library last asked for ambient light.

// Returns the light that falls on `position`. There is only one at a time, so the arguments are unused.
Light hostLight(int index, vec3 position) { return gLight; }

// Returns the ambient light on a surface with normal N, and records N so that Godot can apply its own ambient light.
vec3 hostAmbient(vec3 N) {
  gSkyNormal = N;
  return vec3(gSky);
}

// Returns the environment's radiance in the mirror direction R. The white sky is the same in every direction.
vec3 hostReflection(vec3 R, float roughness, vec3 ambient) { return ambient; }

// Returns the pixel's final colour unchanged, because Godot applies its own tone mapping.
vec4 hostOutput(vec4 color) { return color; }
