#version 300 es
// Draws a quad that covers the viewport.
precision highp float;

layout(location = 0) in vec2 aCorner;  // A corner of the viewport, in normalized device coordinates.
out vec2 vScreen;                      // Normalized device coordinates, from -1 to 1, with y up.

void main() {
  vScreen = aCorner;
  gl_Position = vec4(aCorner, 0.0, 1.0);
}
