// Positions the top of the nap on a mesh, or with FLOOR the opaque surface under it, by running coat.vert.
//
// The nap is the felt's dense layer of fibres. The lay is the direction in which the fibres are combed.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. `east` is the tangent, and `bendMm` is the radius of curvature.
#include "vertex.glsl"
#include "coat.vert"

#ifdef SWATCH
in vec3 east;
in float bendMm;
#endif
#ifdef MODEL
in vec4 lay;  // xyz: the combing direction. w: the tangent's sign.
#endif
out vec3 vDepthPosition;  // The point whose depth this vertex writes.

void main() {
  // This loads the instance's camera, finish and spin into the library's variables.
  enterThisBall();
  aPosition = 1000.0 * position;
#ifdef SWATCH
  aNormal = normal;
  aEast = east;
  aUv = uv;
  aBendMm = bendMm;
#endif
#ifdef MODEL
  aLay = lay;
#endif
  // This is the entry point of coat.vert, renamed. Its attributes are the variables set above, in millimetres.
  coatVert();
#ifdef FLOOR
  vDepthPosition = vPosition;
#else
  // behindFloor() is a point on the same view ray, just beyond the opaque surface. With this depth, the nap's top
  // shows only outside that surface's outline.
  vDepthPosition = behindFloor();
#endif
}
