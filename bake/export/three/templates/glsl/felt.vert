// Positions the camera-facing octagon inside which the ball is ray traced.
#include "vertex.glsl"
#include "quad.vert"

in vec2 corner;

void main() {
  enterThisBall();
  aCorner = corner;
  quadVert();
}
