// Godot's side of the shader library, in place of shaders/host.glsl. Shading is linear in light, so
// fragment() shades under a white sky alone, which gives the albedo for Godot's ambient light, and
// light() under each light alone.
#include "light.glsl"

#define LIGHT_COUNT 1

Light gLight;
float gSky;
vec3 gSkyNormal;  // about which the library asked for ambient light

Light hostLight(int index, vec3 position) { return gLight; }

vec3 hostAmbient(vec3 N) {
  gSkyNormal = N;
  return vec3(gSky);
}

vec3 hostReflection(vec3 R, float roughness, vec3 ambient) { return ambient; }

vec4 hostOutput(vec4 color) { return color; }
