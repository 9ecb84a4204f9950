#version 300 es
// Draws the chequerboard that the window shows behind a transparent image.
precision highp float;

layout(location = 0) out vec4 oColor;

const float kSquarePx = 12.0;         // The width of one square.
const vec2 kGreys = vec2(0.8, 0.92);  // The values of the dark and the light squares.

void main() {
  vec2 square = floor(gl_FragCoord.xy / kSquarePx);
  oColor = vec4(vec3(mix(kGreys.x, kGreys.y, mod(square.x + square.y, 2.0))), 1.0);
}
