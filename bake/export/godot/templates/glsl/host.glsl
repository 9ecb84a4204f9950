// Implements the shader library's host functions for Godot, in place of shaders/host.glsl. Shading is linear
// in the incoming light, so it can be split. fragment() shades under a white sky only, which gives the
// albedo for Godot's ambient light, and light() shades under one light at a time.
#include "light.glsl"

#define LIGHT_COUNT 1

Light gLight;
float gSky;       // The sky's radiance: 1 in fragment(), and 0 in light().
vec3 gSkyNormal;  // The normal for which the library last asked for ambient light.

Light hostLight(int index, vec3 position) { return gLight; }

vec3 hostAmbient(vec3 N) {
  gSkyNormal = N;
  return vec3(gSky);
}

vec3 hostReflection(vec3 R, float roughness, vec3 ambient) { return ambient; }

vec4 hostOutput(vec4 color) { return color; }
