// The baker works on batches of points, one array a quantity, small enough to stay in cache.
#pragma once

#include <array>

namespace feltbake {

inline constexpr int kBatch = 256;

/// One quantity at every point of a batch.
using Batch = std::array<float, kBatch>;
using Batch2 = std::array<Batch, 2>;
using Batch3 = std::array<Batch, 3>;
using Batch4 = std::array<Batch, 4>;

inline float dotAt(const Batch3& a, const Batch3& b, int i) {
  return a[0][i] * b[0][i] + a[1][i] * b[1][i] + a[2][i] * b[2][i];
}

/// Slopes are measured over this step.
inline constexpr float kSlopeStepMm = 0.02F;

inline Batch3 shifted(const Batch3& points, const Batch3& directions, float distance) {
  Batch3 result;
  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < kBatch; ++i) result[c][i] = points[c][i] + directions[c][i] * distance;
  }
  return result;
}

}  // namespace feltbake
