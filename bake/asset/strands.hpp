// Single fibres as curves, and the file that holds them (docs/bake-format.md).
#pragma once

#include <array>

#include "base/bytes.hpp"

namespace feltbake {

enum class StrandKind : std::uint8_t { fuzz, loop, flyaway, crossing, nap };

struct Strand {
  StrandKind kind = StrandKind::fuzz;
  float widthMm = 0;
  std::array<float, 3> color{};                ///< linear
  std::vector<std::array<float, 3>> pointsMm;  ///< from the root, in the ball's frame

  bool operator==(const Strand&) const = default;
};

Bytes encodeStrands(const std::vector<Strand>& strands);
std::vector<Strand> decodeStrands(ByteView file);

}  // namespace feltbake
