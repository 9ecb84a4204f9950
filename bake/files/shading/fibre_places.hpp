// What a fibre needs to follow a live finish, beside what its file holds: aLive in
// shaders/live_fibre.glsl.
#pragma once

#include "outputs/loft.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The last of the lint's ranks: a fibre that no finish turns to lint.
inline constexpr int kNeverLint = 15;

struct FibrePlace {
  std::array<float, 2> uv;  ///< in the maps
  float heightMm;           ///< over the felt
  int lintRank;             ///< the lowest turn to lint first
};

/// Only their lint, where a shader can work out the rest: on a ball or a swatch.
std::vector<FibrePlace> rankFibres(const Loft& fibres, bool areStrays, const Config& baked);

/// One for each point. `baked` has the bake's finish; strays have no lint, and no height in their
/// file.
std::vector<FibrePlace> placeFibres(const Loft& fibres, bool areStrays, const Surface& surface,
                                    const Config& baked);

}  // namespace feltbake
