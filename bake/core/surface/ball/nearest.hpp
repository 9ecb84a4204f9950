#pragma once

#include "base/batch.hpp"

namespace feltbake {

struct SeamConfig;

struct NearestSeam {
  Batch distanceRad;  ///< along the sphere; positive on the +Z panel
  Batch3 tangent;     ///< of the seam at its nearest point, carried along the sphere
};

/// Finds the nearest point of a seam that has passed checkSeamFits().
///
/// A point is mirrored into one quadrant, where every run of samples on that quarter of the curve
/// is tried, unless its bounding sphere rules it out, so no nearer branch can be missed. The
/// distance is then taken, in closed form, to the circle that osculates the curve at the best
/// sample, which leaves an error of third order in the samples' spacing.
class SeamFinder {
 public:
  static constexpr int kSamples = 256;
  static constexpr int kRun = 16;

  struct Table {
    using Column = std::array<float, kSamples>;
    std::array<Column, 3> point;
    std::array<Column, 3> axis;  ///< centre of the osculating circle, on the curve's left
    Column radiusRad;
    std::array<float, kSamples / kRun> runRadius;  ///< about the middle sample of each
    float turnCos, turnSin;
  };

  explicit SeamFinder(const SeamConfig& config);

  /// `directions` are unit vectors in the ball's frame.
  [[nodiscard]] NearestSeam find(const Batch3& directions) const;

 private:
  Table table_{};
};

}  // namespace feltbake
