// The last step of the loft's and the strays' vertex shaders, which expands a point of a fibre into a ribbon that
// faces the eye. Fibres are shaded at each vertex. Define SHADE_FRAGMENTS to shade them at each pixel instead, if the
// host's lights cannot be read in a vertex shader.
//
// The loft is the short, loose fibres just above the felt, and strays are the few long ones. SPIN enables motion blur.
#include "ribbon.glsl"
#include "strand.glsl"

out vec3 vRibbon;  // x: -1 to 1 across the ribbon. y: the opacity on its centre line. z: the glint's weight.
#ifdef SHADE_FRAGMENTS
// These five varyings hold a Strand, which is one point of a fibre.
out vec4 vFibrePosition;  // xyz: the position. w: the height above the felt, in millimetres.
out vec4 vFeltNormal;     // xyz: the felt's normal. w: the sky visibility.
out vec4 vFibreTangent;   // xyz: the tangent. w: a random number for the point, which varies its brightness.
out vec4 vFibreAlbedo;    // rgb: the albedo. a: a random number for the fibre, which varies its gloss.
out vec3 vOpening;        // The direction in which the sky is most open (a bent normal).
#else
out vec3 vRadiance;  // The radiance that varies smoothly along the fibre.
out vec3 vGlint;     // The specular radiance, times the glint's weight.
#endif

// Writes gl_Position and the varyings for one vertex of a ribbon. `side` is -1 or 1, `widthMm` is the fibre's width
// after any fading, and `glintWeight` scales the glint at this point.
void emitRibbon(Strand strand, float side, float widthMm, float glintWeight) {
  // Glints fade out over this range of half-widths, where they come within a pixel or two of each other. Tuned by
  // eye.
  const vec2 kGlintFadeMm = vec2(0.12, 0.3);
  vec3 V = toEye(strand.position);
  vec3 sideways = unitOrZero(cross(strand.T, V));
  float halfWidthMm = ribbonHalfWidthMm(strand.position, widthMm);
#ifdef SPIN
  // The ribbon's half-width per unit of motion blur, so that its triangular profile spreads like a box filter.
  const float kHalfWidthPerBlur = 0.7;
  // The blur is capped at kMaxRibbonBlurMm, at which the ribbons have faded out.
  halfWidthMm = length(
      vec2(halfWidthMm, kHalfWidthPerBlur * min(abs(dot(spinBlurMmAt(strand.position), sideways)), kMaxRibbonBlurMm)));
#endif
  gl_Position = uClipFromObject * vec4(strand.position + sideways * (side * halfWidthMm), 1.0);
  vRibbon =
      vec3(side, widthMm / halfWidthMm, glintWeight * (1.0 - smoothstep(kGlintFadeMm.x, kGlintFadeMm.y, halfWidthMm)));
#ifdef SHADE_FRAGMENTS
  vFibrePosition = vec4(strand.position, strand.heightMm);
  vFeltNormal = vec4(strand.N, strand.sky);
  vFibreTangent = vec4(strand.T, strand.twist);
  vFibreAlbedo = vec4(strand.albedo, strand.gloss);
  vOpening = strand.opening;
#else
  StrandLight light = shadeStrand(strand, V);
  vRadiance = light.body;
  vGlint = light.glint * glintWeight;
#endif
}
