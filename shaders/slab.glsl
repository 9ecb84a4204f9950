// For vertex shaders: lifts a mesh to the top of a slab of its nap.
#include "look.glsl"
#include "view.glsl"

// A host that skins a model defines this as the vertex's matrix, in millimetres.
#ifndef POSE
#define POSE mat4(1.0)
#endif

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
#ifdef MODEL
layout(location = 5) in vec4 aLay;  // and the chart's handedness
out vec4 vLay;
#ifndef RIGID
out vec3 vRestNormal;
out vec3 vRestLay;
#endif
#endif
out vec3 vPosition;
out vec4 vSlab;  // altitude of its top and bottom, the nap's thickness, and the radius of curvature

vec3 slabNormal() {
#if defined(MODEL)
  return vNormal;
#elif defined(SWATCH)
  return aNormal;
#else
  return normalize(aPosition);
#endif
}

// `slab` is the altitudes of its top and its bottom: 0 on the nap's floor, and 1 at the nap's top.
#ifdef MODEL
// The floor is the mesh itself, so that no crack opens between charts, and the top is over the tallest nap.
void placeSlab(vec2 slab) {
  mat4 pose = POSE;
  vNormal = unitOrZero(mat3(pose) * aNormal);
  vEast = mat3(pose) * aEast;
  vLay = vec4(mat3(pose) * aLay.xyz, aLay.w);
  vUv = aUv;
#ifndef RIGID
  vRestNormal = aNormal;
  vRestLay = aLay.xyz;
#endif
  vPosition = (pose * vec4(aPosition, 1.0)).xyz + vNormal * (slab.x * tallestNapMm());
  vSlab = vec4(slab, tallestNapMm(), aBendMm);
  gl_Position = uClipFromObject * vec4(vPosition, 1.0);
}
#else
void placeSlab(vec2 slab) {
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
  vec2 change = napChangeAt(site, mapFootprint(0.5 * uVertexMm, site.zoom));
  Relief relief = reliefAt(site.uv, mapFootprint(smearedMm(0.5 * uVertexMm, site.N), site.zoom), change);
#ifdef SWATCH
  // The nap stands on the mesh: sunk into it, it would turn a thin part inside out. Faces that meet
  // at a tight bend read different texels, so there they all take the mean relief.
  Relief mean = reliefAt(vec2(0.5), 0.0, napChangeAt(swatchSite(aNormal, aEast, vec2(0.5)), 0.0));
  const vec2 kTightBend = vec2(4.0, 8.0);  // by eye: radii of curvature, in nap heights
  float own = smoothstep(kTightBend.x, kTightBend.y, aBendMm / tallestNapMm());
  relief.floorMm = own * (relief.floorMm - mean.floorMm);
  relief.napMm = mix(mean.napMm, relief.napMm, own);
#endif
  vPosition = base + site.N * (relief.floorMm + slab.x * relief.napMm);
  vSlab = vec4(slab, relief.napMm, bendMm);
  gl_Position = uClipFromObject * vec4(vPosition, 1.0);
}
#endif
