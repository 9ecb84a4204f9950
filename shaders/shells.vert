#version 300 es
// Draws the nap as shells, with one instance for each shell, innermost first. Each shell is the top of one slab of
// the nap. With FLOOR, it draws the opaque surface under the shells.
//
// The nap is the felt's dense layer of fibres. An altitude runs from 0 at the bottom of the nap to 1 at its top.
precision highp float;
#include "slab.glsl"

uniform vec2 uShells;  // x: the number of shells. y: the exponent of their spacing.

void main() {
#ifdef FLOOR
  vec2 slab = vec2(0.0);
#else
  vec2 slab = pow(max(vec2(float(gl_InstanceID + 1), float(gl_InstanceID)) / uShells.x, 1e-9), vec2(uShells.y));
#endif
  // `slab` holds the altitudes of the slab's top (x) and bottom (y).
  placeSlab(slab);
}
