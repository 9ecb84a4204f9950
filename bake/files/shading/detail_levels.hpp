// The level-of-detail thresholds for the viewer and for every export. This file is their only
// definition: materialGlsl() passes them to the shaders, and describeForShaders() passes them to
// the three.js and Godot modules. A size in pixels is the ball's diameter on screen, unless its
// comment says otherwise. All values were tuned by eye.
//
// A tuft is a bunch of fibres that is drawn as one card.
#pragma once

#include <algorithm>

namespace feltbake {

/// A ball smaller than this is drawn as an impostor, with no ray march. Its whole nap is at most
/// two pixels thick, and the impostor has the smoother outline.
inline constexpr float kImpostorBelowPx = 112;
/// Strays start to fade in at kImpostorBelowPx, and are fully visible at this size.
inline constexpr float kStraysFullPx = 260;
/// Fuzz shows only near the outline. It has faded out where N·V, the cosine between the normal at
/// its root and the direction to the eye, exceeds this value.
inline constexpr float kFuzzMaxNoV = 0.36F;

/// The width of a stray at each end, as a fraction of its full width. The root is narrow so that
/// it fades into the nap, which is drawn first and therefore cannot cover it.
inline constexpr float kStrayRootWidth = 0.15F;
inline constexpr float kStrayTipWidth = 0.35F;

/// The ray march samples one layer of the nap for this many pixels of the ball's diameter. More
/// layers would show no more detail.
inline constexpr float kPxPerLayer = 28;
/// The ray march samples at least this many layers, however small the ball is.
inline constexpr int kMinBallLayers = 2;
/// The fewest layers that are sampled on a mesh. A close-cropped nap lies in its lowest layers, and
/// would change colour with fewer.
inline constexpr int kMinMeshLayers = 6;
/// The top of a ball's nap holds few fibres, so `standard` quality skips one layer in this many.
inline constexpr int kLayersPerSkipped = 5;

/// The number of shells, which are stacked translucent copies of the surface, in the `shells` mode,
/// unless the user chooses another.
inline constexpr int kDefaultShells = 16;

/// Between these two sizes, the loft fades from its coverage map to ribbons. Below the first, a
/// fibre is less than a tenth of a pixel wide.
inline constexpr float kLoftRibbonsFromPx = 220;
inline constexpr float kLoftRibbonsFullPx = 620;

/// Ribbons have faded out when the ball's rotation moves its equator this far while the camera's
/// shutter is open.
inline constexpr float kMaxRibbonBlurMm = 2.5F;
/// A live finish scales a loose fibre's height or width by at most this factor.
inline constexpr float kMaxFibreGrowth = 3;

/// The haze is a thin translucent halo that replaces the loft and the strays at the outline, where
/// no ribbon draws them. Its density falls by 1/e over one scale height. The scale height is the
/// minimum plus a multiple of the loft's mean height, up to the maximum.
inline constexpr float kHazeMinScaleHeightMm = 0.3F;
inline constexpr float kHazePerLoftHeight = 2;
inline constexpr float kHazeMaxScaleHeightMm = 1.8F;
/// The haze starts this far above the nominal surface.
inline constexpr float kHazeBaseMm = 0.2F;
/// The haze ends this many scale heights above its base.
inline constexpr float kHazeScaleHeights = 3;

/// Returns the greatest height of the haze above the nominal surface, at any size on screen.
constexpr float maxHazeHeightMm(float loftHeightMm) {
  return kHazeBaseMm +
         kHazeScaleHeights * std::min(kHazeMinScaleHeightMm + kHazePerLoftHeight * loftHeightMm,
                                      kHazeMaxScaleHeightMm);
}

/// Tufts draw the outline of a model's long pile once the pile is this many pixels thick.
inline constexpr float kPileTuftsFromPx = 2.5F;

/// Returns the number of raised copies of the mesh that draw the fringe of a model without tufts.
/// Each shows one slab of the nap. There is one, plus one for each millimetre of nap, up to six.
/// This is `uFringes` in shaders/coat.vert.
constexpr int fringesFor(float napHeightMm) {
  return napHeightMm > 5 ? 6 : 1 + static_cast<int>(napHeightMm);
}

}  // namespace feltbake
