#pragma once

#include "base/portable_math.hpp"

namespace feltbake {

/// A smoothstep with fixed edges. Calling it maps `from` to 0 and `to` to 1.
struct Ramp {
  float from, to;

  [[nodiscard]] float operator()(float x) const { return smoothstep(from, to, x); }
};

}  // namespace feltbake
