// The vertex attributes of the loft's ribbons, and the functions that decode them. Each point of a fibre has two
// vertices, one on each side of the ribbon.
#include "live_fibre.glsl"
#include "ribbon.glsl"

layout(location = 0) in vec3 aPosition;  // The point's baked position, in millimetres.
// xyz: the fibre's unit tangent. w: the side of the ribbon, -1 or 1.
layout(location = 1) in vec4 aAlong;
// xyz: the felt's normal under this point. w: 1 at odd points and 0 at even ones, so that every other point glints.
layout(location = 2) in vec4 aUnder;
// rgb: the square root of the fibre's albedo. a: the point's sky visibility.
layout(location = 3) in vec4 aColor;
// xyz: a bent normal; toward L, the sky visibility is aColor.a * (1 + dot(xyz, L)). w: a random number from 0 to 1.
layout(location = 4) in vec4 aOpening;
// x: the point's height. y: its width. z: a random number for the fibre. w: the fibre's position in the loft file.
// All four run from 0 to 1.
layout(location = 5) in vec4 aFibre;

const float kMaxLoftWidthMm = 0.51;  // The maximum width that the loft file can store.

// Returns the point's baked height above the felt. kTallestFibreMm is the greatest height that the file can store.
float pointHeightMm() { return aFibre.x * kTallestFibreMm; }

// Returns this point's colour, displacement and width under the finish. The 1.0 is an exponent, which makes the fibre's
// height follow the finish in full.
LiveFibre liveLoftFibre() {
  // kLoftResponse holds the fractions of fibres gained at full fluff and lost when soaked. kLoftMissesInk is the
  // fraction that a print leaves without ink.
  return liveFibre(aPosition, aColor.rgb * aColor.rgb, FibreKind(kLoftResponse, 1.0, kLoftMissesInk), aFibre.z);
}

// Returns the fibre's width. As the level of detail falls, fibres narrow to nothing, starting from the end of the
// file, and the loft's coverage map replaces them.
float fadedWidthMm() {
  const float kFading = 0.1;  // The fraction of the fibres that is fading out at any one time. Tuned by eye.
  return aFibre.y * kMaxLoftWidthMm * clamp01(((1.0 + kFading) * loftRibbonFraction() - aFibre.w) / kFading) *
         swatchEdgeFade(aPosition);
}
