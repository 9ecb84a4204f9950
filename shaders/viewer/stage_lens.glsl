// Computes the defocus blur of the stage (the ground and the sky). On level ground, the blur depends only on the
// image row.
//
// The subject is the ball or the mesh on show.
#include "common.glsl"

// Defocus is 0 at the focus distance and 1 at infinity. On the ground it is x + y * row, where the row runs from -1
// to 1. z is the blur's radius in pixels at a defocus of 1.
uniform vec3 uStageLens;

// The stage is blurred more than the subject's aperture would blur it, and increasingly so with distance. This
// imitates a focus-stacked photograph, which keeps its subject sharp. The constants are tuned by eye.
const vec2 kStageApertures = vec2(1.3, 2.3);  // The factor on the aperture near the subject (x) and far from it (y).
const vec2 kApertureDefocusRange = vec2(0.03, 0.3);  // The range of defocus over which the factor changes.

// Returns the defocus blur's radius in pixels. `row` runs from -1 at the image's bottom to 1 at its top.
float stageBlurPx(float row) {
  float defocus = min(abs(min(uStageLens.x + uStageLens.y * row, 1.0)), 1.0);
  return uStageLens.z * defocus * mix(kStageApertures.x, kStageApertures.y, ramp(kApertureDefocusRange, defocus));
}
