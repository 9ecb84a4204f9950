#pragma once

#include "base/portable_math.hpp"

namespace feltbake {

/// A smoothstep whose two ends have one name.
struct Ramp {
  float from, to;

  [[nodiscard]] float operator()(float x) const { return smoothstep(from, to, x); }
};

}  // namespace feltbake
