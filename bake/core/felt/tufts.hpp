// The noise fields that say where fibres bunch together. The nap's thickness and the loft both
// follow these fields, so that their clumps line up.
//
// Each Noise is given its octaves as {cell size in mm, standard deviation}.
#pragma once

#include "felt/noise.hpp"

namespace feltbake {

/// The spacing of the wisps, and of the smaller tufts within them, measured on photographs.
inline constexpr double kWispMm = 6;
inline constexpr double kTuftMm = 2.3;
/// The spacing of the webs, in which a few loose fibres run together and share their crimp.
inline constexpr double kWebMm = 1.1;

struct TuftField {
  explicit TuftField(const NoiseSpace& space)
      : wisps(space, Stream::wisps, {{kWispMm, 1}}),
        tufts(space, Stream::tufts, {{kTuftMm, 1}}),
        webs(space, Stream::webs, {{kWebMm, 1}}),
        shag(space, Stream::shag, {{34, 0.75}, {13, 0.65}}) {}

  Noise wisps;
  Noise tufts;
  Noise webs;  ///< Only the loft follows this field.
  Noise shag;  ///< The felt is shaggy where this is positive, and matted where it is negative.
};

}  // namespace feltbake
