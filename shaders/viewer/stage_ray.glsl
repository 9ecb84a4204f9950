// Where this pixel's ray meets the ground.
#include "ground.glsl"
#include "stage_lens.glsl"
#include "view.glsl"

uniform mat3 uRayFromScreen;  // takes (x, y, 1)
in vec2 vScreen;

struct StageRay {
  vec3 direction;
  vec3 position;   // one that passes over the horizon is stopped far away
  float onGround;  // 0 where the sky shows
  float pixelMm;
  float blurMm;    // the width of the lens's disc there
};

StageRay stageRay() {
  vec3 d = normalize(uRayFromScreen * vec3(vScreen, 1.0));
  vec3 position = uEye.xyz + d * ((groundY() - uEye.y) / min(d.y, -1e-3));
  float onGround = d.y < 0.0 && uEye.y > groundY() ? uGround.a * groundFade(position) : 0.0;
  return StageRay(d, position, onGround, pixelMm(position), 2.0 * stageBlurPx(vScreen.y) * pixelMm(position));
}
