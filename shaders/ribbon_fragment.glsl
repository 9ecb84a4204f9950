// A pixel of the ribbons that ribbon_vertex.glsl draws.
#include "strand.glsl"

in vec3 vRibbon;
#ifdef SHADE_FRAGMENTS
in vec4 vPlace;
in vec4 vUnder;
in vec4 vAlong;
in vec4 vDye;
in vec3 vOpening;
#else
in vec3 vRadiance;
in vec3 vGlint;
#endif

vec4 ribbonColor() {
#ifdef SHADE_FRAGMENTS
  StrandLight light = shadeStrand(Strand(vPlace.xyz, vUnder.xyz, unitOrZero(vAlong.xyz), vDye.rgb, vPlace.w,
                                         vUnder.w, vOpening, vAlong.w, vDye.a), toEye(vPlace.xyz));
  light.glint *= vRibbon.z;
  // Over a sliver, a unit vector can be interpolated far past its corners. Such a pixel would be a black or white speck.
  if (dot(vAlong.xyz, vAlong.xyz) > 2.0) return vec4(0.0);
#else
  StrandLight light = StrandLight(vRadiance, vGlint);
#endif
  // Narrows a glint from two segments to a short streak. Interpolation over a sliver can overshoot its corners.
  vec3 radiance = light.body + light.glint * clamp01(vRibbon.z);
  return hostOutput(vec4(clamp(radiance, 0.0, kMaxRadiance), 1.0) * clamp01(vRibbon.y * (1.0 - abs(vRibbon.x))));
}
