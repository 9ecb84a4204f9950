#version 300 es
// The nap on any mesh, in two draws: with FLOOR, the opaque surface under it; then its top, which
// shows only where it stands clear of that.
precision highp float;
#include "slab.glsl"

// Instances of the second draw, innermost first. A long nap on a model bends in ways that one cannot foresee.
uniform float uFringes;
out vec3 vRestMm;  // where the mesh itself is

// A point of the view ray beyond where it would meet the floor. At that depth, the floor hides the top.
vec3 behindFloor() {
  const float kMarginMm = 0.3;                // these three are by eye
  const float kSlantPaths = 2.5;              // how many times the ray's path through a flat nap
  const vec2 kMaxChord = vec2(1.4, 14.0);    // and at most: in grazing half-chords, and in nap heights
  float chordMm = min(kMaxChord.x * sqrt(2.0 * vSlab.w * vSlab.z), kMaxChord.y * vSlab.z);
  vec3 V = toEye(vPosition);
  return vPosition - V * min(kMarginMm + kSlantPaths * vSlab.z / max(abs(dot(slabNormal(), V)), 0.01), chordMm);
}

void main() {
#ifdef FLOOR
  placeSlab(vec2(0.0));
#else
  placeSlab(vec2(float(gl_InstanceID + 1), float(gl_InstanceID)) / max(uFringes, 1.0));
  vec4 behind = uClipFromObject * vec4(behindFloor(), 1.0);
  gl_Position.z = clamp(behind.z / behind.w, -0.9999, 0.9999) * gl_Position.w;
#endif
  vRestMm = aPosition;
}
