// What every vertex shader has: the ball that this instance is, and its bones.
#include "ball.glsl"
#include "overlays.glsl"

#include <skinning_pars_vertex>

// Where its bones take this vertex, in millimetres.
mat4 skinPose() {
#ifdef USE_SKINNING
#include <skinbase_vertex>
  mat4 pose = skinWeight.x * boneMatX + skinWeight.y * boneMatY + skinWeight.z * boneMatZ + skinWeight.w * boneMatW;
  // The model blends its bones from its bind pose, which need not be the pose that was baked. Each
  // bone is followed by the step from one to the other, so that the felt can blend from there too.
  mat4 baked = mat4(0.0);
  mat4 posed = mat4(0.0);
  for (int k = 0; k < 4; ++k) {
    mat4 share = skinWeight[k] * getBoneMatrix(skinIndex[k] + 1.0);
    baked += share;
    posed += getBoneMatrix(skinIndex[k]) * share;
  }
  // A joint that was baked pinched flat cannot be undone.
  if (abs(determinant(baked)) > 1e-3) pose = posed * inverse(baked);
  pose = bindMatrixInverse * pose * bindMatrix;
  pose[3].xyz *= 1000.0;
  return pose;
#else
  return mat4(1.0);
#endif
}
#define POSE skinPose()
