// Intersects the pixel's view ray with the ground plane.
#include "ground.glsl"
#include "stage_lens.glsl"
#include "view.glsl"

uniform mat3 uRayFromScreen;  // Transforms (vScreen, 1) to the ray's direction.
in vec2 vScreen;              // The pixel's position, from -1 to 1, with y up.

// A pixel's view ray, and the point where it meets the ground plane.
struct StageRay {
  vec3 direction;  // The unit direction away from the eye.
  vec3 position;   // The hit point. A ray above the horizon is given a very distant one.
  float onGround;  // The ground's opacity; 0 where the sky is visible.
  float pixelMm;   // The width of a pixel at the hit point.
  float blurMm;    // The diameter of the circle of confusion at the hit point.
};

// Returns the current pixel's ray.
StageRay stageRay() {
  vec3 d = normalize(uRayFromScreen * vec3(vScreen, 1.0));
  // uEye.xyz is the eye's position, and groundY() is the ground's height. Both are in millimetres.
  vec3 position = uEye.xyz + d * ((groundY() - uEye.y) / min(d.y, -1e-3));
  // uGround.a is 1 if there is a ground, and groundFade() fades it out in the distance.
  float onGround = d.y < 0.0 && uEye.y > groundY() ? uGround.a * groundFade(position) : 0.0;
  return StageRay(d, position, onGround, pixelMm(position), 2.0 * stageBlurPx(vScreen.y) * pixelMm(position));
}
