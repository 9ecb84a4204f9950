#version 300 es
// Positions the quad in which march.frag and impostor.frag trace the ball. The quad passes through the ball's centre,
// faces the eye, and just covers the nap.
//
// The nap is the felt's dense layer of fibres.
precision highp float;
#include "material.glsl"
#include "view.glsl"

layout(location = 0) in vec2 aCorner;  // (±1, ±1), or a corner of any polygon that encloses the unit circle.
out vec3 vPosition;                    // The corner's position in the object's frame, in millimetres.

void main() {
  vec3 V = toEye(vec3(0.0));
  vec3 right = normalize(cross(abs(V.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0), V));
  // hazeTopMm() is the height of the highest fibres that the quad draws. pixelMm() is a pixel's width, and
  // footprintMm() is that width with defocus blur, which is added to leave room for antialiasing.
  float radius = uMaterial.radiusMm + hazeTopMm(pixelMm(vec3(0.0))) + footprintMm(vec3(0.0));
  // Under perspective, the silhouette is wider than the radius. It grows without limit as the eye nears the ball, so
  // the divisor is bounded.
  // uEye.xyz is the eye's position, and uEye.w is 0 for an orthographic camera. sineOf(x) is sqrt(1 - x²).
  float halfSize = radius / max(sineOf(radius * uEye.w / length(uEye.xyz)), 0.05);
  vPosition = halfSize * (aCorner.x * right + aCorner.y * cross(V, right));
  gl_Position = uClipFromObject * vec4(vPosition, 1.0);
}
