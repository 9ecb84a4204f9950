#version 300 es
// Stray fibres as ribbons that face the eye.
precision highp float;
#include "ribbon.glsl"
#ifndef SHADE_FRAGMENTS
#include "stray.glsl"
#endif

layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aTangent;
layout(location = 2) in vec3 aRoot;    // the normal at its root
layout(location = 3) in vec3 aRibbon;  // side (±1), width, and 1 for fuzz
layout(location = 4) in vec3 aAlbedo;

out vec2 vAcross;  // from -1 to 1, and the opacity in the middle
#ifdef SHADE_FRAGMENTS
out vec3 vPosition;
out vec3 vTangent;
out vec3 vAlbedo;
out vec4 vOver;  // the normal, and the height
#else
out vec3 vRadiance;
#endif

// By eye.
const float kHeightOnMeshMm = 0.6;  // where a point's own height is not known
const vec2 kFuzzFadeNoV = vec2(0.18, 0.36);

void main() {
  vec3 position = placeFibre(aPosition, aRoot);
  vec3 T = shownVector(aTangent, aPosition);
  vec3 V = toEye(position);
#ifdef SWATCH
  vec3 N = aRoot;
  float heightMm = kHeightOnMeshMm;
#else
  vec3 N = normalize(position);
  float heightMm = length(position) - uMaterial.radiusMm;
#endif
  float halfMm = ribbonHalfMm(position, aRibbon.y);
  // On the ball's face, fuzz adds nothing to the nap; stray_ribbons.cpp culls it past this fade.
  float shown = 1.0 - aRibbon.z * smoothstep(kFuzzFadeNoV.x, kFuzzFadeNoV.y, dot(shownVector(aRoot, aPosition), V));
  // They fade out as the ball shrinks, well before a host stops drawing them.
  shown *= strayShare(pixelMm(position)) * onSurface(aPosition);
  vAcross = vec2(aRibbon.x, shown * aRibbon.y / halfMm);
  gl_Position = uClipFromObject * vec4(position + unitOrZero(cross(T, V)) * (aRibbon.x * halfMm), 1.0);

#ifdef SHADE_FRAGMENTS
  vPosition = position;
  vTangent = T;
  vAlbedo = aAlbedo;
  vOver = vec4(N, heightMm);
#else
  vRadiance = shadeStray(N, heightMm, position, T, aAlbedo);
#endif
}
