#version 300 es
// Draws a pixel of one of the loft's ribbons.
//
// The loft is the sparse layer of loose fibres just above the felt. A ribbon is a camera-facing strip that draws one
// fibre.
precision highp float;
#include "ribbon_fragment.glsl"

layout(location = 0) out vec4 oColor;

void main() { oColor = ribbonColor(); }
