// One ball of those in a draw call, as the vertex shader hands it on.
#include "camera.glsl"

uniform float uViewportPx;  // its height

#ifdef FRAGMENT
uniform mat4 projectionMatrix;
flat in mat3x4 vViewFromObject;  // its rows
flat in vec3 vTint;
#else
flat out mat3x4 vViewFromObject;
flat out vec3 vTint;
#endif
