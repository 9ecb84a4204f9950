// The baker processes points in batches that are small enough to stay in the cache. A batch is a
// structure of arrays, with one array for each quantity, so that loops over it vectorise.
#pragma once

#include <array>

namespace feltbake {

/// The number of points in a batch.
inline constexpr int kBatch = 256;

/// The values of one quantity at every point of a batch.
using Batch = std::array<float, kBatch>;
/// Vectors of two, three and four components, indexed as [component][point].
using Batch2 = std::array<Batch, 2>;
using Batch3 = std::array<Batch, 3>;
using Batch4 = std::array<Batch, 4>;

/// Returns the dot product of the two vectors at point `i`.
inline float dotAt(const Batch3& a, const Batch3& b, int i) {
  return a[0][i] * b[0][i] + a[1][i] * b[1][i] + a[2][i] * b[2][i];
}

/// The step of the finite differences that measure slopes.
inline constexpr float kSlopeStepMm = 0.02F;

/// Returns `points` moved by `distance` along `directions`.
inline Batch3 shifted(const Batch3& points, const Batch3& directions, float distance) {
  Batch3 result;
  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < kBatch; ++i) result[c][i] = points[c][i] + directions[c][i] * distance;
  }
  return result;
}

}  // namespace feltbake
