// Single fibres as polylines, which is how a bake stores its strays.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace feltbake {

/// The first four are the kinds of stray. `nap` is a fibre of the nap, which the Blender export
/// writes as hair.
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
