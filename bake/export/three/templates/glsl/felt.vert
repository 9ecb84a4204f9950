// The octagon that the ball is traced in.
#include "vertex.glsl"
#include "quad.vert"

in vec2 corner;

void main() {
  enterThisBall();
  aCorner = corner;
  quadVert();
}
