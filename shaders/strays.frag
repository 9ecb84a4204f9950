#version 300 es
// Draws a pixel of a stray fibre's ribbon.
//
// Strays are the few long fibres that stand out from the felt. A ribbon is a camera-facing strip that draws one fibre.
precision highp float;
#include "ribbon_fragment.glsl"

layout(location = 0) out vec4 oColor;

void main() { oColor = ribbonColor(); }
