// A vertex of the loft's ribbons.
#include "live_fibre.glsl"
#include "ribbon.glsl"

layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec4 aAlong;    // and the side: ±1
layout(location = 2) in vec4 aUnder;    // and 1 at every other point, else 0
layout(location = 3) in vec4 aColor;    // as in the file; and sky
layout(location = 4) in vec4 aOpening;  // and a random number from 0 to 1 for the point
layout(location = 5) in vec4 aFibre;    // height and width bytes / 255; a random number for the fibre; its place in the file, 0 to 1

const vec2 kFullByteMm = vec2(kTallestFibreMm, 0.51);  // the loft file's greatest height and width

float pointHeightMm() { return aFibre.x * kFullByteMm.x; }

LiveFibre liveLoftFibre() {
  const float kMissesInk = 0.015;
  return liveFibre(aPosition, aColor.rgb * aColor.rgb, FibreKind(kLoftAnswer, 1.0, kMissesInk), aFibre.z);
}

float shownWidthMm() {
  const float kFading = 0.1;  // by eye: the share of fibres that is fading out, as the cover map takes their place
  return aFibre.y * kFullByteMm.y * clamp01(((1.0 + kFading) * loftShare() - aFibre.w) / kFading) * onSurface(aPosition);
}
