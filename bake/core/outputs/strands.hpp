// Single fibres as polylines, which is how a bake stores its strays.
//
// The nap is the dense, matted layer of fibres. Strays are the few long fibres that stand clear of
// the felt.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace feltbake {

enum class StrandKind : std::uint8_t { fuzz, loop, flyaway, crossing, nap };

struct Strand {
  StrandKind kind = StrandKind::fuzz;
  float widthMm = 0;
  std::array<float, 3> color{};  ///< The linear colour.
  /// The points from root to tip, in the ball's frame.
  std::vector<std::array<float, 3>> pointsMm;

  bool operator==(const Strand&) const = default;
};

}  // namespace feltbake
