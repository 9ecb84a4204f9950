#version 300 es
// The fragment shader for shadow maps, in which only depth matters.
precision highp float;
layout(location = 0) out vec4 oColor;

void main() { oColor = vec4(0.0); }
