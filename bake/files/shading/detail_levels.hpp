// Where one level of detail gives way to the next, in the viewer and in every export. Sizes are
// the ball's width on screen. All were chosen by eye. materialGlsl() hands the shaders their share.
#pragma once

#include <algorithm>

namespace feltbake {

/// Below this the whole nap is two pixels thick, and the impostor's outline is the smoother.
inline constexpr float kImpostorBelowPx = 112;
/// Strays fade in from there to here.
inline constexpr float kStraysWholePx = 260;
/// On the ball's face, fuzz adds nothing to the nap. It is gone where N·V at its root is over this.
inline constexpr float kFuzzGoneNoV = 0.36F;

/// Of a stray's width. Its root fades into the nap, which is drawn first and so cannot cover it.
inline constexpr float kStrayRootWidth = 0.15F;
inline constexpr float kStrayTipWidth = 0.35F;

/// More layers than one for each so many pixels of the ball would show nothing more.
inline constexpr float kPxPerLayer = 28;
inline constexpr int kMinBallLayers = 2;
/// A close-cropped nap lies in its lowest layers, and would change colour with fewer than this.
inline constexpr int kMinMeshLayers = 6;
/// The top of a ball's nap holds few fibres, so `standard` leaves out one layer in so many.
inline constexpr int kLayersPerSkipped = 5;

/// Between these the loft's ribbons take over from its map. Below, a fibre is a tenth of a pixel.
inline constexpr float kLoftRibbonsFromPx = 220;
inline constexpr float kLoftRibbonsWholePx = 620;

/// A spin that smears the ball's equator this far has taken all ribbons away.
inline constexpr float kRibbonsSmearedMm = 2.5F;
/// A live finish makes no loose fibre more than so many times as tall, or as wide.
inline constexpr float kMaxFibreGrowth = 3;

/// The haze stands for the loft and strays where no ribbon draws them. It thins by 1/e over its
/// scale height, which grows with the loft's mean height, from the least to the most.
inline constexpr float kHazeLeastMm = 0.3F;
inline constexpr float kHazePerLoftHeight = 2;
inline constexpr float kHazeMostMm = 1.8F;
/// It is cut off so many scale heights above its base.
inline constexpr float kHazeBaseMm = 0.2F;
inline constexpr float kHazeScaleHeights = 3;

/// The most that the haze reaches above the nominal surface, at any size.
constexpr float hazeReachMm(float loftHeightMm) {
  return kHazeBaseMm + kHazeScaleHeights *
                           std::min(kHazeLeastMm + kHazePerLoftHeight * loftHeightMm, kHazeMostMm);
}

/// Tufts draw the outline of a model's long pile once that is so many pixels thick.
inline constexpr float kPileTuftsFromPx = 2.5F;

/// Slabs for the outline of any other nap on a model: uFringes in shaders/coat.vert.
constexpr int fringesFor(float napHeightMm) {
  return napHeightMm > 5 ? 6 : 1 + static_cast<int>(napHeightMm);
}

}  // namespace feltbake
