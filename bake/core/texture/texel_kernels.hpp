// Vector kernels for storing and filtering texels. Each gives the same bits on every CPU.
#pragma once

#include <cstddef>
#include <cstdint>

namespace feltbake {

/// Rounds to nearest, ties to even. Magnitudes past 65504 become 65504.
void halvesFromFloats(const float* floats, std::size_t count, std::uint16_t* halves);
/// Exact for finite halves; infinities and NaNs come out as magnitudes of 65536 or more.
void floatsFromHalves(const std::uint16_t* halves, std::size_t count, float* floats);

/// sums[i] += share * (values[2i] + values[2i + 1]), for `count` sums.
void addPairs(const float* values, float share, std::size_t count, float* sums);

}  // namespace feltbake
