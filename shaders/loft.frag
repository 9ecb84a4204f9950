#version 300 es
// Draws a pixel of one of the loft's ribbons.
precision highp float;
#include "ribbon_fragment.glsl"

layout(location = 0) out vec4 oColor;

void main() { oColor = ribbonColor(); }
