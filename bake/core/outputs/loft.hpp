// The open layer of fibres that stands over the nap (docs/bake-format.md).
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace feltbake {

struct LoftPoint {
  std::array<float, 3> positionMm;
  std::array<std::int8_t, 3> normal;  ///< of the felt under it, times 127
  std::uint8_t height;                ///< above that felt, in steps of kLoftHeightStepMm
  std::array<std::uint8_t, 3> color;  ///< the square root of the linear colour, times 255
  std::uint8_t sky;                   ///< share of the sky that other fibres leave it, times 255
  /// Times 127: toward L along the felt, it is as open as sky * (1 + dot(opening, L)).
  std::array<std::int8_t, 3> opening;
  std::uint8_t width;  ///< in steps of kLoftWidthStepMm

  bool operator==(const LoftPoint&) const = default;
};

inline constexpr float kLoftHeightStepMm = 0.05F;
inline constexpr float kLoftWidthStepMm = 0.002F;

/// Fibres are in random order, so the first of them are a fair sample of all.
struct Loft {
  std::vector<std::uint8_t> pointCounts;  ///< of each fibre; at least 2
  std::vector<LoftPoint> points;

  bool operator==(const Loft&) const = default;
};

}  // namespace feltbake
