// Where one level of detail gives way to the next, in the viewer and in every export. Sizes are
// the ball's width on screen, and were chosen by eye.
#pragma once

namespace feltbake {

/// Below this the whole nap is two pixels thick, and the impostor's outline is the smoother.
/// Strays have faded out by then: see shaders/ribbon.glsl.
inline constexpr float kImpostorBelowPx = 112;
/// More layers than one for each so many pixels of the ball would show nothing more.
inline constexpr float kPxPerLayer = 28;
/// A close-cropped nap lies in its lowest layers, and would change colour with fewer than this.
inline constexpr int kLeastMeshLayers = 6;

/// Between these the loft's ribbons take over from its map. Below, a fibre is a tenth of a pixel.
inline constexpr float kLoftRibbonsFromPx = 220;
inline constexpr float kLoftRibbonsWholePx = 620;

/// Slabs for the outline of a model's nap: uFringes in shaders/coat.vert.
constexpr int fringesFor(float napHeightMm) {
  return napHeightMm > 5 ? 6 : 1 + static_cast<int>(napHeightMm);
}

}  // namespace feltbake
