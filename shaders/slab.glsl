// Vertex shader code that displaces a mesh to the top of one slab of its nap. A slab is the part of the nap between
// two altitudes.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. RIGID means that the model is never skinned.
#include "look.glsl"
#include "view.glsl"

// A host that skins a model defines POSE as the vertex's skinning matrix, in millimetres.
#ifndef POSE
#define POSE mat4(1.0)
#endif

uniform float uVertexMm;  // The distance between neighbouring vertices.

layout(location = 0) in vec3 aPosition;  // The vertex's position without the nap, in millimetres.
#ifdef SWATCH
layout(location = 1) in vec3 aNormal;
layout(location = 2) in vec3 aEast;     // The tangent that the maps' directions are measured from.
layout(location = 3) in vec2 aUv;       // The coordinates in the maps.
layout(location = 4) in float aBendMm;  // The mesh's radius of curvature.
// These pass the three attributes of the same names on to mesh.glsl.
out vec3 vNormal;
out vec3 vEast;
out vec2 vUv;
#endif
#ifdef MODEL
layout(location = 5) in vec4 aLay;  // xyz: the lay. w: the handedness of the UV chart.
out vec4 vLay;                      // aLay, after skinning.
#ifndef RIGID
out vec3 vRestNormal;  // The normal before skinning.
out vec3 vRestLay;     // The lay before skinning.
#endif
#endif
out vec3 vPosition;  // The vertex's position on the slab's top.
out vec4 vSlab;  // xy: the altitudes of the slab's top and bottom. z: the nap's thickness. w: the radius of curvature.

// Returns the surface's normal at this vertex. On a model, placeSlab() must be called first.
vec3 slabNormal() {
#if defined(MODEL)
  return vNormal;
#elif defined(SWATCH)
  return aNormal;
#else
  return normalize(aPosition);
#endif
}

// placeSlab() writes gl_Position and the varyings. `slab` holds the altitudes of the slab's top (x) and bottom (y),
// where 0 is the nap's floor and 1 is its top.
#ifdef MODEL
// On a model, the floor is the mesh itself, so that no crack opens between UV charts. The top is as high as the
// thickest nap.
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
  // These are the live finish's factors on the nap's thickness (x) and density (y). mapFootprint() converts a filter
  // width for choosing a mip level, and site.zoom is the viewer's magnification of the texture.
  vec2 napChange = napChangeAt(site, mapFootprint(0.5 * uVertexMm, site.zoom));
  // relief.floorMm is the height of the opaque surface under the nap, and relief.napMm is the nap's thickness.
  Relief relief = reliefAt(site.uv, mapFootprint(spinFilterWidthMm(0.5 * uVertexMm, site.N), site.zoom), napChange);
#ifdef SWATCH
  // The nap stands on top of the mesh, because sinking it into the mesh would turn a thin part inside out. Faces that
  // meet at a tight bend sample different texels, so there they all use the mean relief.
  // A footprint of 0 selects the coarsest mip, which is the mean of the whole map.
  Relief mean = reliefAt(vec2(0.5), 0.0, napChangeAt(swatchSite(aNormal, aEast, vec2(0.5)), 0.0));
  // The radii of curvature, in nap heights, over which the local relief fades in. Tuned by eye.
  const vec2 kTightBend = vec2(4.0, 8.0);
  float localWeight = smoothstep(kTightBend.x, kTightBend.y, aBendMm / tallestNapMm());
  relief.floorMm = localWeight * (relief.floorMm - mean.floorMm);
  relief.napMm = mix(mean.napMm, relief.napMm, localWeight);
#endif
  vPosition = base + site.N * (relief.floorMm + slab.x * relief.napMm);
  vSlab = vec4(slab, relief.napMm, bendMm);
  gl_Position = uClipFromObject * vec4(vPosition, 1.0);
}
#endif
