// Where fibres bunch. The nap's thickness and the loft both follow it, so that they go together.
#pragma once

#include "felt/noise.hpp"

namespace feltbake {

/// Spacing of the wisps, and of the tufts within them, as photographs show.
inline constexpr double kWispMm = 6;
inline constexpr double kTuftMm = 2.3;

struct TuftField {
  explicit TuftField(const NoiseSpace& space)
      : wisps(space, Stream::wisps, {{kWispMm, 1}}),
        tufts(space, Stream::tufts, {{kTuftMm, 1}}),
        shag(space, Stream::shag, {{34, 0.75}, {13, 0.65}}) {}

  Noise wisps;
  Noise tufts;
  Noise shag;  ///< above 0 the felt is shaggy, and below it matted
};

}  // namespace feltbake
