#version 300 es
// One instance a shell, inside out; with FLOOR, the opaque surface under them. Each shell is the
// top of a slab of the nap.
precision highp float;
#include "slab.glsl"

uniform vec2 uShells;  // how many, and the exponent of their spacing

void main() {
#ifdef FLOOR
  vec2 slab = vec2(0.0);
#else
  vec2 slab = pow(max(vec2(float(gl_InstanceID + 1), float(gl_InstanceID)) / uShells.x, 1e-9), vec2(uShells.y));
#endif
  placeSlab(slab);
}
