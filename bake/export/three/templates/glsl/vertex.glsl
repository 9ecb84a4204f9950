// How every vertex shader starts: from the ball that this instance is.
#include "ball.glsl"

#ifdef NEAREST
// Fibres are drawn for only the few balls that are largest on screen.
uniform mat4 uNearest[NEAREST];
uniform vec3 uNearestTints[NEAREST];
#endif

#include <skinning_pars_vertex>

// Where its bones take this vertex, in millimetres.
mat4 skinPose() {
#ifdef USE_SKINNING
#include <skinbase_vertex>
  mat4 pose = bindMatrixInverse * (skinWeight.x * boneMatX + skinWeight.y * boneMatY + skinWeight.z * boneMatZ + skinWeight.w * boneMatW) * bindMatrix;
  pose[3].xyz *= 1000.0;
  return pose;
#else
  return mat4(1.0);
#endif
}
#define POSE skinPose()

void startVertex() {
  mat4 viewFromObject = modelViewMatrix;
  vTint = vec3(1.0);
#if defined(NEAREST)
  viewFromObject *= uNearest[gl_InstanceID];
  vTint = uNearestTints[gl_InstanceID];
#elif defined(USE_INSTANCING)
  viewFromObject *= instanceMatrix;
#ifdef USE_INSTANCING_COLOR
  vTint = instanceColor;
#endif
#endif
  viewFromObject = fromMillimetres(viewFromObject);
  vViewFromObject = mat3x4(transpose(viewFromObject));
  enterBall(viewFromObject, projectionMatrix, uViewportPx);
}
