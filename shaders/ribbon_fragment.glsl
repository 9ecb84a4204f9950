// Shades a pixel of the ribbons that ribbon_vertex.glsl emits.
//
// A ribbon is a camera-facing strip that draws one fibre. SHADE_FRAGMENTS moves the shading from the vertices to the
// pixels.
#include "strand.glsl"

in vec3 vRibbon;  // x: -1 to 1 across the ribbon. y: the opacity on its centre line. z: the glint's weight.
#ifdef SHADE_FRAGMENTS
// These five varyings hold a Strand, which is one point of a fibre.
in vec4 vFibrePosition;  // xyz: the position. w: the height above the felt, in millimetres.
in vec4 vFeltNormal;     // xyz: the felt's normal. w: the sky visibility.
in vec4 vFibreTangent;   // xyz: the tangent. w: a random number for the point, which varies its brightness.
in vec4 vFibreAlbedo;    // rgb: the albedo. a: a random number for the fibre, which varies its gloss.
in vec3 vOpening;        // The direction in which the sky is most open (a bent normal).
#else
in vec3 vRadiance;  // The radiance that varies smoothly along the fibre.
in vec3 vGlint;     // The specular radiance, times the glint's weight.
#endif

// Returns the pixel's premultiplied colour.
// A StrandLight holds the fibre's smooth radiance (`body`) and its specular radiance (`glint`).
vec4 ribbonColor() {
#ifdef SHADE_FRAGMENTS
  // Multisampling can extrapolate a varying below zero, so those whose square roots are taken are clamped.
  StrandLight light = shadeStrand(
      Strand(vFibrePosition.xyz, vFeltNormal.xyz, unitOrZero(vFibreTangent.xyz), max(vFibreAlbedo.rgb, 0.0),
             max(vFibrePosition.w, 0.0), vFeltNormal.w, vOpening, vFibreTangent.w, vFibreAlbedo.a),
      toEye(vFibrePosition.xyz));
  light.glint *= vRibbon.z;
  // In a sliver triangle, a unit vector can be extrapolated far beyond its values at the vertices. Such a pixel would
  // be a black or white speck, so it is left transparent.
  if (dot(vFibreTangent.xyz, vFibreTangent.xyz) > 2.0) return vec4(0.0);
#else
  StrandLight light = StrandLight(vRadiance, vGlint);
#endif
  // Applying the glint's weight twice more narrows a glint from two segments to a short streak. The clamps guard
  // against extrapolation in sliver triangles.
  vec3 radiance = light.body + light.glint * square(clamp01(vRibbon.z));
  return hostOutput(vec4(clamp(radiance, 0.0, kMaxRadiance), 1.0) * clamp01(vRibbon.y * (1.0 - abs(vRibbon.x))));
}
