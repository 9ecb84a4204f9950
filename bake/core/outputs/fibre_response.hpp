// How loose fibres respond to the finish. The table in fibres/families.cpp grows fibres with these
// values, and materialGlsl() gives the same values to the shaders, which apply a live finish to
// fibres that are already baked. `Family` in fibres/family.hpp explains each quantity.
//
// The loft is the sparse, loose fibres above the nap. Strays are the few long fibres that stand
// clear of the felt. The finish is the colour, wear, dirt and water applied to the felt. Fluff is
// fibre that wear has pulled loose. Vigour is a local factor on the height of loose fibres. A
// family is one kind of fibre.
#pragma once

namespace feltbake {

/// The fraction of the loft's fibres that a print leaves without ink.
inline constexpr double kLoftMissesInk = 0.015;

/// `Family::perFluff` and `Family::perWater` for all strays.
inline constexpr double kStrayPerFluff = 1.3;
inline constexpr double kStrayPerWater = 0.75;

/// The fraction of strays that a print leaves without ink.
inline constexpr double kStrayMissesInk = 0.3;

/// `Family::followsVigour` for strays that stand on the felt.
inline constexpr double kStrayFollowsVigour = 0.5;
/// Strays that cross the seam lie at the same height whatever the state of the felt.
inline constexpr double kCrossingFollowsVigour = 0;

}  // namespace feltbake
