// The loft is the sparse layer of loose fibres above the nap. See docs/bake-format.md for its file.
//
// The nap is the dense, matted layer of fibres.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "base/color.hpp"

namespace feltbake {

/// One point of a fibre, packed as it is in the file and in a vertex buffer.
struct LoftPoint {
  std::array<float, 3> positionMm;
  std::array<std::int8_t, 3> normal;  ///< The normal of the felt under the point, times 127.
  std::uint8_t height;                ///< The height above the felt, in kLoftHeightStepMm.
  std::array<std::uint8_t, 3> color;  ///< The square root of the linear colour, times 255.
  std::uint8_t sky;                   ///< The fraction of the sky that is visible, times 255.
  /// The directional part of the visibility, times 127. The visibility toward a direction L along
  /// the felt is sky * (1 + dot(opening, L)).
  std::array<std::int8_t, 3> opening;
  std::uint8_t width;  ///< The fibre's width, in steps of kLoftWidthStepMm.

  bool operator==(const LoftPoint&) const = default;
};

inline constexpr float kLoftHeightStepMm = 0.05F;
inline constexpr float kLoftWidthStepMm = 0.002F;

/// The colours of the lint and grit that a ball picks up from a court or a bag.
inline constexpr std::array<LinearColor, 4> kLintColors = {
    {{0.07F, 0.06F, 0.015F}, {0.24F, 0.11F, 0.015F}, {0.05F, 0.07F, 0.04F}, {0.34F, 0.24F, 0.03F}}};

/// Encodes a colour for LoftPoint::color.
inline std::array<std::uint8_t, 3> packedColor(const LinearColor& color) {
  std::array<std::uint8_t, 3> bytes{};
  for (int c = 0; c < 3; ++c)
    bytes[c] =
        static_cast<std::uint8_t>(std::lround(255 * std::sqrt(std::clamp(color[c], 0.0F, 1.0F))));
  return bytes;
}

/// The fibres are in random order, so any prefix is a fair sample for a lower level of detail.
struct Loft {
  std::vector<std::uint8_t> pointCounts;  ///< The number of points in each fibre; at least 2.
  std::vector<LoftPoint> points;

  bool operator==(const Loft&) const = default;
};

}  // namespace feltbake
