#version 300 es
// Draws the nap on any mesh, in two passes. The pass with FLOOR draws the opaque surface under the nap. The second
// pass draws the top of the nap, which is visible only where it extends beyond that surface's silhouette.
//
// The "coat" is the whole nap drawn in one step, where shells.vert needs many.
precision highp float;
#include "slab.glsl"

// The number of instances in the second pass. Each draws one slab of the nap, innermost first. A long nap on a model
// needs several slabs, because the curvature at one fragment does not predict the ray's whole path.
uniform float uFringes;
out vec3 vRestMm;  // The position on the mesh before skinning, without the nap.

// Returns a point on the view ray just beyond where the ray would hit the floor. The top of the nap is given this
// point's depth, so the depth test rejects it wherever the floor was drawn. The constants are tuned by eye.
vec3 behindFloor() {
  const float kMarginMm = 0.3;        // The minimum distance along the ray.
  const float kSlantPaths = 2.5;      // The distance, as a multiple of the ray's path through a flat nap.
  const float kMaxHalfChords = 1.4;   // The maximum distance, in half-chords of a ray that grazes the floor.
  const float kMaxNapHeights = 14.0;  // The maximum distance, in nap heights.
  // vSlab.z is the nap's thickness and vSlab.w is the mesh's radius of curvature, both in millimetres.
  float chordMm = min(kMaxHalfChords * sqrt(2.0 * vSlab.w * vSlab.z), kMaxNapHeights * vSlab.z);
  vec3 V = toEye(vPosition);
  return vPosition - V * min(kMarginMm + kSlantPaths * vSlab.z / max(abs(dot(slabNormal(), V)), 0.01), chordMm);
}

void main() {
#ifdef FLOOR
  // placeSlab() takes the altitudes of the slab's top and bottom, and writes gl_Position and the varyings.
  placeSlab(vec2(0.0));
#else
  placeSlab(vec2(float(gl_InstanceID + 1), float(gl_InstanceID)) / max(uFringes, 1.0));
  vec4 behind = uClipFromObject * vec4(behindFloor(), 1.0);
  gl_Position.z = clamp(behind.z / behind.w, -0.9999, 0.9999) * gl_Position.w;
#endif
  vRestMm = aPosition;
}
