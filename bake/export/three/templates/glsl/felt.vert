// Positions the camera-facing octagon inside which the ball is ray traced.
#include "vertex.glsl"
#include "quad.vert"

in vec2 corner;  // This vertex's position in the octagon, from -1 to 1 on each axis.

void main() {
  // This loads the instance's camera, finish and spin into the library's variables.
  enterThisBall();
  aCorner = corner;
  // This is the entry point of quad.vert, renamed.
  quadVert();
}
