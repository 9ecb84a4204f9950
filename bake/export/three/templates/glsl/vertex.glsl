// The code that every vertex shader shares: selecting the instance, and skinning.
#include "ball.glsl"
#include "overlays.glsl"

#include <skinning_pars_vertex>

// Returns this vertex's skinning matrix, in millimetres.
mat4 skinPose() {
#ifdef USE_SKINNING
#include <skinbase_vertex>
  mat4 pose = skinWeight.x * boneMatX + skinWeight.y * boneMatY + skinWeight.z * boneMatZ + skinWeight.w * boneMatW;
  // The model is skinned from its bind pose, which need not be the pose that was baked. In the skeleton that
  // skin.js builds, each bone is followed by a matrix from the bind pose to the baked pose. Inverting the blend
  // of those matrices takes the felt back to the bind pose, from which it is skinned as the model is.
  mat4 baked = mat4(0.0);
  mat4 posed = mat4(0.0);
  for (int k = 0; k < 4; ++k) {
    mat4 bakedFromBind = skinWeight[k] * getBoneMatrix(skinIndex[k] + 1.0);
    baked += bakedFromBind;
    posed += getBoneMatrix(skinIndex[k]) * bakedFromBind;
  }
  // If a joint had collapsed in the baked pose, the blend has no inverse, and the plain skinning above is used.
  if (abs(determinant(baked)) > 1e-3) pose = posed * inverse(baked);
  pose = bindMatrixInverse * pose * bindMatrix;
  pose[3].xyz *= 1000.0;
  return pose;
#else
  return mat4(1.0);
#endif
}
#define POSE skinPose()
