// How far the lens spreads the stage. On level ground that depends only on the row of the picture.
#include "common.glsl"

// Defocus is 0 in focus and 1 at infinity. On the ground it is x + y * the row, from -1 to 1; z is
// the radius of blur in pixels for a defocus of 1.
uniform vec3 uStageLens;

// Beside the subject the lens is the subject's own. Further off it opens up, as in a photograph
// that is stacked to keep its subject sharp. By eye.
const vec2 kStageApertures = vec2(1.3, 2.3);
const vec2 kOpensOverDefocus = vec2(0.03, 0.3);

float stageBlurPx(float row) {
  float defocus = min(abs(min(uStageLens.x + uStageLens.y * row, 1.0)), 1.0);
  return uStageLens.z * defocus * mix(kStageApertures.x, kStageApertures.y, ramp(kOpensOverDefocus, defocus));
}
