#version 300 es
// One quad through the ball's centre, facing the eye, that just covers the nap.
precision highp float;
#include "material.glsl"
#include "view.glsl"

layout(location = 0) in vec2 aCorner;  // (±1, ±1), or of any polygon round the unit circle
out vec3 vPosition;

void main() {
  vec3 V = toEye(vec3(0.0));
  vec3 right = normalize(cross(abs(V.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0), V));
  float radius = uMaterial.radiusMm + hazeTopMm(pixelMm(vec3(0.0))) + footprintMm(vec3(0.0));
  // Under perspective the outline is wider than the radius; without bound as the eye nears it.
  float reach = radius / max(sineOf(radius * uEye.w / length(uEye.xyz)), 0.05);
  vPosition = reach * (aCorner.x * right + aCorner.y * cross(V, right));
  gl_Position = uClipFromObject * vec4(vPosition, 1.0);
}
