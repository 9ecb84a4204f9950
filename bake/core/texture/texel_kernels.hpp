// SIMD kernels for encoding and filtering texels. Each gives the same bits on every CPU.
#pragma once

#include <cstddef>
#include <cstdint>

namespace feltbake {

/// Converts to half floats, rounding to nearest with ties to even. Magnitudes clamp to 65504.
void halvesFromFloats(const float* floats, std::size_t count, std::uint16_t* halves);
/// Converts finite half floats exactly. Infinities and NaNs become magnitudes of 65536 or more.
void floatsFromHalves(const std::uint16_t* halves, std::size_t count, float* floats);

/// Computes sums[i] += weight * (values[2i] + values[2i + 1]) for each i below `count`.
void addPairs(const float* values, float weight, std::size_t count, float* sums);

}  // namespace feltbake
