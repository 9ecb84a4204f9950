// How the vertex shader of the loft or the strays ends: with a ribbon that faces the eye. Define
// SHADE_FRAGMENTS where the host's light cannot be read in a vertex shader.
#include "ribbon.glsl"
#include "strand.glsl"

out vec3 vRibbon;  // from -1 to 1 across; the opacity in the middle; and how much it glints
#ifdef SHADE_FRAGMENTS
out vec4 vPlace;   // these five hold a Strand
out vec4 vUnder;
out vec4 vAlong;
out vec4 vDye;
out vec3 vOpening;
#else
out vec3 vRadiance;
out vec3 vGlint;
#endif

// `side` is ±1. `widthMm` is as much of the fibre as shows.
void emitRibbon(Strand strand, float side, float widthMm, float glints) {
  const vec2 kGlintFadeMm = vec2(0.12, 0.3);  // by eye: glints fade once they come within a pixel or two of each other
  vec3 V = toEye(strand.position);
  vec3 across = unitOrZero(cross(strand.T, V));
  float halfMm = ribbonHalfMm(strand.position, widthMm);
#ifdef SPIN
  const float kHalfPerSmear = 0.7;  // a triangle this wide has the spread of an even smear
  halfMm = length(vec2(halfMm, kHalfPerSmear * min(abs(dot(smearMmAt(strand.position), across)), kRibbonsSmearedMm)));
#endif
  gl_Position = uClipFromObject * vec4(strand.position + across * (side * halfMm), 1.0);
  vRibbon = vec3(side, widthMm / halfMm, glints * (1.0 - smoothstep(kGlintFadeMm.x, kGlintFadeMm.y, halfMm)));
#ifdef SHADE_FRAGMENTS
  vPlace = vec4(strand.position, strand.heightMm);
  vUnder = vec4(strand.N, strand.sky);
  vAlong = vec4(strand.T, strand.twist);
  vDye = vec4(strand.albedo, strand.gloss);
  vOpening = strand.opening;
#else
  StrandLight light = shadeStrand(strand, V);
  vRadiance = light.body;
  vGlint = light.glint * glints;
#endif
}
