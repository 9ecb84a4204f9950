#version 300 es
// Define SHADE_FRAGMENTS where the host's light cannot be read in a vertex shader.
precision highp float;
#include "stray.glsl"

in vec2 vAcross;
#ifdef SHADE_FRAGMENTS
in vec3 vPosition;
in vec3 vTangent;
in vec3 vAlbedo;
in vec4 vOver;
#else
in vec3 vRadiance;
#endif
layout(location = 0) out vec4 oColor;

void main() {
#ifdef SHADE_FRAGMENTS
  vec3 radiance = shadeStray(vOver.xyz, vOver.w, vPosition, unitOrZero(vTangent), vAlbedo);
#else
  vec3 radiance = vRadiance;
#endif
  // Interpolation over a sliver of a triangle can overshoot its corners.
  oColor = hostOutput(vec4(clamp(radiance, 0.0, kMostRadiance), 1.0) * clamp01(vAcross.y * (1.0 - abs(vAcross.x))));
}
