// Computes a mesh's self-shadowing from a shadow map of the first light.
//
// Each WITH_ macro is a float: 1.0, or 0.0 to switch its effect off.
#include "material.glsl"

uniform highp sampler2D uShadowMap;  // The mesh's depth as the light sees it; 1 where there is no mesh.
uniform mat4 uShadowFromLocal;       // Transforms to the map's coordinates and depth, each from 0 to 1.
uniform float uShadowSpanMm;         // The length that the range from 0 to 1 represents.

// Returns point `i` of `count` points that cover the unit disc evenly, on a golden-angle spiral.
vec2 vogelDisc(int i, int count) {
  float angle = 2.39996323 * float(i);  // Successive points are the golden angle apart.
  return sqrt((float(i) + 0.5) / float(count)) * vec2(cos(angle), sin(angle));
}

// Returns the distance from `shadowCoord` toward the light to the mesh, sampled at a sideways offset. Where the map
// holds no mesh, the result is a large negative number.
float blockerMm(vec3 shadowCoord, vec2 offsetMm) {
  vec2 uv = shadowCoord.xy + offsetMm / uShadowSpanMm;
  float depth = textureLod(uShadowMap, uv, 0.0).r;
  return depth < 1.0 && uv == clamp(uv, 0.0, 1.0) ? (shadowCoord.z - depth) * uShadowSpanMm : -1e4;
}

// Returns the fraction of the light that reaches `position`, with percentage-closer filtering. `radius` is the sine of
// the light's angular radius. Light penetrates felt and wraps around it, so the depth bias is large, and only blockers
// well clear of the point cast a shadow.
float meshShadow(vec3 position, float radius) {
  const int kTaps = 12;
  const float kShadowOpacity = 0.94;  // The fraction of the light that a full shadow removes.
  vec3 shadowCoord = (uShadowFromLocal * vec4(position, 1.0)).xyz;
  // The filter's radius grows with the felt's thickness, the map's texel size and the light's size. Tuned by eye.
  float spreadMm = 0.5 * uMaterial.napHeightMm + uShadowSpanMm * (0.003 + 0.07 * radius);
  // This is the depth bias at the filter's centre. Each tap's own bias, `biasMm`, grows with its offset.
  float baseBiasMm = 1.0 + 0.5 * uMaterial.napHeightMm;
  float blocked = 0.0;
  for (int i = 0; i < kTaps; ++i) {
    vec2 offsetMm = spreadMm * vogelDisc(i, kTaps);
    float biasMm = baseBiasMm + 2.0 * length(offsetMm);
    blocked += smoothstep(biasMm, 2.5 * biasMm, blockerMm(shadowCoord, offsetMm));
  }
  return 1.0 - WITH_SHADOWS * kShadowOpacity * blocked / float(kTaps);
}
