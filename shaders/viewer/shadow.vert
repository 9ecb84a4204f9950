#version 300 es
// Draws a mesh into a shadow map. The mesh is inflated to the height at which its nap is half opaque.
//
// The nap is the felt's dense layer of fibres.
precision highp float;
#include "material.glsl"

uniform mat4 uShadowFromLocal;           // Transforms to the map's coordinates and depth, each from 0 to 1.
layout(location = 0) in vec3 aPosition;  // The vertex's position in the mesh's own frame, in millimetres.
layout(location = 1) in vec3 aNormal;

void main() {
  const float kHalfOpaqueAltitude = 0.4;  // A fraction of the nap's height.
  gl_Position =
      2.0 * uShadowFromLocal * vec4(aPosition + aNormal * (kHalfOpaqueAltitude * uMaterial.napHeightMm), 1.0) - 1.0;
}
