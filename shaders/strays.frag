#version 300 es
precision highp float;
#include "ribbon_fragment.glsl"

layout(location = 0) out vec4 oColor;

void main() { oColor = ribbonColor(); }
