// The open layer of fibres that stands over the nap (docs/bake-format.md).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "base/color.hpp"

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

/// Of what a court and a bag leave on a ball.
inline constexpr std::array<LinearColor, 4> kLintColors = {
    {{0.07F, 0.06F, 0.015F}, {0.24F, 0.11F, 0.015F}, {0.05F, 0.07F, 0.04F}, {0.34F, 0.24F, 0.03F}}};

/// As LoftPoint::color.
inline std::array<std::uint8_t, 3> packedColor(const LinearColor& color) {
  std::array<std::uint8_t, 3> bytes{};
  for (int c = 0; c < 3; ++c)
    bytes[c] =
        static_cast<std::uint8_t>(std::lround(255 * std::sqrt(std::clamp(color[c], 0.0F, 1.0F))));
  return bytes;
}

/// Fibres are in random order, so the first of them are a fair sample of all.
struct Loft {
  std::vector<std::uint8_t> pointCounts;  ///< of each fibre; at least 2
  std::vector<LoftPoint> points;

  bool operator==(const Loft&) const = default;
};

}  // namespace feltbake
