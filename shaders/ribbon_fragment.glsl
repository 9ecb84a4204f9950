// Shades a pixel of the ribbons that ribbon_vertex.glsl emits.
#include "strand.glsl"

in vec3 vRibbon;  // x: -1 to 1 across the ribbon. y: the opacity on its centre line. z: the glint's weight.
#ifdef SHADE_FRAGMENTS
// These five varyings hold the fields of a Strand, which strand.glsl describes.
in vec4 vFibrePosition;  // xyz: position. w: heightMm.
in vec4 vFeltNormal;  // xyz: N. w: sky.
in vec4 vFibreTangent;  // xyz: T. w: twist.
in vec4 vFibreAlbedo;    // rgb: albedo. a: gloss.
in vec3 vOpening;
#else
in vec3 vRadiance;  // StrandLight.body.
in vec3 vGlint;     // StrandLight.glint, times the glint's weight.
#endif

// Returns the pixel's premultiplied colour.
vec4 ribbonColor() {
#ifdef SHADE_FRAGMENTS
  StrandLight light = shadeStrand(
      Strand(vFibrePosition.xyz, vFeltNormal.xyz, unitOrZero(vFibreTangent.xyz), vFibreAlbedo.rgb, vFibrePosition.w, vFeltNormal.w, vOpening, vFibreTangent.w, vFibreAlbedo.a),
      toEye(vFibrePosition.xyz));
  light.glint *= vRibbon.z;
  // In a sliver triangle, a unit vector can be extrapolated far beyond its values at the vertices. Such a pixel would
  // be a black or white speck, so it is left transparent.
  if (dot(vFibreTangent.xyz, vFibreTangent.xyz) > 2.0) return vec4(0.0);
#else
  StrandLight light = StrandLight(vRadiance, vGlint);
#endif
  // Applying the glint's weight a second time narrows a glint from two segments to a short streak. The clamps guard
  // against extrapolation in sliver triangles.
  vec3 radiance = light.body + light.glint * clamp01(vRibbon.z);
  return hostOutput(vec4(clamp(radiance, 0.0, kMaxRadiance), 1.0) * clamp01(vRibbon.y * (1.0 - abs(vRibbon.x))));
}
