#version 300 es
// Stray fibres as ribbons that face the eye. One thinner than a pixel keeps a pixel's width and
// fades instead, so that it neither breaks up nor flickers.
precision highp float;
#include "site.glsl"
#include "view.glsl"
#ifndef SHADE_FRAGMENTS
#include "stray.glsl"
#endif

layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aTangent;
layout(location = 2) in vec3 aRoot;    // direction from the centre
layout(location = 3) in vec3 aRibbon;  // side (±1), width, and 1 for fuzz
layout(location = 4) in vec3 aAlbedo;

out vec2 vAcross;  // from -1 to 1, and the opacity in the middle
#ifdef SHADE_FRAGMENTS
out vec3 vPosition;
out vec3 vTangent;
out vec3 vAlbedo;
#else
out vec3 vRadiance;
#endif

void main() {
  vec3 baked = normalize(aPosition);
  vec3 N = shownDirection(baked);
  vec3 position = N * length(aPosition);
  float rise = dot(aTangent, baked);
  vec3 T = shownTangent(aTangent - baked * rise, baked, N) + N * rise;
  vec3 V = toEye(position);

  // A triangular profile this wide gives the same total wherever it falls between pixels.
  float halfMm = length(vec2(footprintMm(position), 0.7 * aRibbon.y));
  // On the ball's face, fuzz adds nothing to the nap; stray_ribbons.cpp culls it past this fade.
  float shown = 1.0 - aRibbon.z * smoothstep(0.18, 0.36, dot(shownDirection(aRoot), V));
  vAcross = vec2(aRibbon.x, shown * aRibbon.y / halfMm);
  gl_Position = uClipFromObject * vec4(position + unitOrZero(cross(T, V)) * (aRibbon.x * halfMm), 1.0);

#ifdef SHADE_FRAGMENTS
  vPosition = position;
  vTangent = T;
  vAlbedo = aAlbedo;
#else
  vRadiance = shadeStray(position, T, aAlbedo);
#endif
}
