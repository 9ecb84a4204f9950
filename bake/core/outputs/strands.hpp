// Single fibres as curves.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace feltbake {

enum class StrandKind : std::uint8_t { fuzz, loop, flyaway, crossing, nap };

struct Strand {
  StrandKind kind = StrandKind::fuzz;
  float widthMm = 0;
  std::array<float, 3> color{};                ///< linear
  std::vector<std::array<float, 3>> pointsMm;  ///< from the root, in the ball's frame

  bool operator==(const Strand&) const = default;
};

}  // namespace feltbake
