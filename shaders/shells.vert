#version 300 es
// One instance a shell, inside out; with FLOOR, the opaque surface under them. Each shell is the
// top of a slab of the nap.
precision highp float;
#include "site.glsl"
#include "view.glsl"

uniform vec2 uShells;     // how many, and the exponent of their spacing
uniform float uVertexMm;  // distance between vertices

layout(location = 0) in vec3 aPosition;
#ifdef SWATCH
layout(location = 1) in vec3 aNormal;
layout(location = 2) in vec3 aEast;
layout(location = 3) in vec2 aUv;
layout(location = 4) in float aBendMm;
out vec3 vNormal;
out vec3 vEast;
out vec2 vUv;
#endif
out vec3 vPosition;
out vec4 vSlab;  // altitude of its top and bottom, the nap's thickness, and the radius of curvature

void main() {
#ifdef SWATCH
  Site site = swatchSite(aNormal, aEast, aUv);
  vec3 base = aPosition;
  float bendMm = aBendMm;
  vNormal = aNormal;
  vEast = aEast;
  vUv = aUv;
#else
  Site site = ballSite(normalize(aPosition));
  vec3 base = site.N * uMaterial.radiusMm;
  float bendMm = uMaterial.radiusMm;
#endif
  Relief relief = reliefAt(site.uv, mapFootprint(0.5 * uVertexMm, site.zoom));
#ifdef SWATCH
  // The nap stands on the mesh: sunk into it, it would turn a thin part inside out. Faces that meet
  // at a tight bend read different texels, so there they all take the mean relief.
  Relief mean = reliefAt(vec2(0.5), 0.0);
  float own = smoothstep(4.0, 8.0, aBendMm / uMaterial.napHeightMm);
  relief.floorMm = own * (relief.floorMm - mean.floorMm);
  relief.napMm = mix(mean.napMm, relief.napMm, own);
#endif
#ifdef FLOOR
  vec2 slab = vec2(0.0);
#else
  vec2 slab = pow(max(vec2(gl_InstanceID + 1, gl_InstanceID) / uShells.x, 1e-9), vec2(uShells.y));
#endif
  vPosition = base + site.N * (relief.floorMm + slab.x * relief.napMm);
  vSlab = vec4(slab, relief.napMm, bendMm);
  gl_Position = uClipFromObject * vec4(vPosition, 1.0);
}
