#version 300 es
// A mesh into a shadow map, swollen to where its nap is half opaque.
precision highp float;
#include "material.glsl"

uniform mat4 uShadowFromLocal;
layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aNormal;

void main() {
  gl_Position = 2.0 * uShadowFromLocal * vec4(aPosition + aNormal * (0.4 * uMaterial.napHeightMm), 1.0) - 1.0;
}
