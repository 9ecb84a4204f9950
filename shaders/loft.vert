#version 300 es
// The loft's fibres as ribbons that face the eye: two vertices a point. docs/shaders.md gives the
// attributes. Define SHADE_FRAGMENTS where the host's light cannot be read in a vertex shader.
precision highp float;
#include "loft.glsl"
#ifndef SHADE_FRAGMENTS
#include "strand.glsl"
#endif

out vec3 vRibbon;  // from -1 to 1 across; the opacity in the middle; and 1 at every other point
#ifdef SHADE_FRAGMENTS
out vec4 vPlace;
out vec4 vUnder;
out vec4 vAlong;
out vec4 vDye;
out vec3 vOpening;
#else
out vec3 vRadiance;
out vec3 vGlint;
#endif

void main() {
  LoftPoint point = loftPoint();
  vec3 V = toEye(point.position);
  float halfMm = ribbonHalfMm(point.position, point.widthMm);
  gl_Position = uClipFromObject * vec4(point.position + unitOrZero(cross(point.T, V)) * (point.side * halfMm), 1.0);
  // Glints are on every other point, and fade once those come within a pixel or two of each other.
  const vec2 kGlintFadeMm = vec2(0.12, 0.3);  // by eye
  float glints = point.parity * (1.0 - smoothstep(kGlintFadeMm.x, kGlintFadeMm.y, halfMm));
  vRibbon = vec3(point.side, point.widthMm / halfMm, glints);
#ifdef SHADE_FRAGMENTS
  vPlace = vec4(point.position, point.heightMm);
  vUnder = vec4(point.N, aColor.a);
  vAlong = vec4(point.T, point.twist);
  vDye = vec4(aColor.rgb * aColor.rgb, point.gloss);
  vOpening = aOpening.xyz;
#else
  StrandLight light = shadeStrand(Strand(point.position, point.N, point.T, aColor.rgb * aColor.rgb, point.heightMm,
                                         aColor.a, aOpening.xyz, point.twist, point.gloss), V);
  vRadiance = light.body;
  vGlint = light.glint * point.parity;
#endif
}
