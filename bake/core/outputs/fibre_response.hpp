// How loose fibres respond to the finish. The table in fibres/families.cpp grows fibres with these
// values, and materialGlsl() gives the same values to the shaders, which apply a live finish to
// fibres that are already baked. `Family` in fibres/family.hpp explains each quantity.
#pragma once

namespace feltbake {

/// The fraction of the loft's fibres that a print leaves without ink.
inline constexpr double kLoftMissesInk = 0.05;

/// The extra strays on fully fluffed felt, as a multiple of their number on new felt.
inline constexpr double kStrayPerFluff = 1.3;
/// The fraction of strays that soaking flattens.
inline constexpr double kStrayPerWater = 0.75;

/// The fraction of strays that a print leaves without ink.
inline constexpr double kStrayMissesInk = 0.3;

/// An exponent: the height of a stray on the felt is multiplied by pow(vigour, this).
inline constexpr double kStrayFollowsVigour = 0.5;
/// The same exponent for strays that cross the seam, whose height ignores the state of the felt.
inline constexpr double kCrossingFollowsVigour = 0;

}  // namespace feltbake
