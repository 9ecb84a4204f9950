// Finds the distance to a ball's seam, for a SIMD batch of points at a time. The panel frame is the
// ball's frame rotated about +Z so that the felt panel around +Z is long along Y.
#pragma once

#include "base/batch.hpp"

namespace feltbake {

struct SeamConfig;

struct NearestSeam {
  Batch distanceRad;  ///< The great-circle distance to the seam, positive on the +Z panel.
  /// The seam's tangent at its nearest point, parallel-transported to the query.
  Batch3 tangent;
};

/// Finds the nearest point on a seam that has passed checkSeamFits().
///
/// The seam is symmetric, so the query point is first mirrored into one quadrant. That quarter of
/// the curve is sampled, and consecutive samples are grouped into runs. Every run is searched
/// unless its bounding sphere rules it out, so no nearer branch of the curve can be missed. The
/// distance is then computed in closed form to the osculating circle at the nearest sample. The
/// remaining error is of third order in the sample spacing.
class SeamFinder {
 public:
  static constexpr int kSamples = 256;  ///< The number of samples on a quarter of the curve.
  static constexpr int kRun = 16;       ///< The number of samples in one bounding sphere.

  /// The samples of the quarter curve, in the panel frame, with one array for each component.
  struct Table {
    using Column = std::array<float, kSamples>;
    std::array<Column, 3> point;
    std::array<Column, 3> axis;  ///< The centre of each osculating circle, on the curve's left.
    Column radiusRad;            ///< The angular radius of each osculating circle.
    /// The radius of each run's bounding sphere, which is centred on its middle sample.
    std::array<float, kSamples / kRun> runRadius;
    float rotationCos, rotationSin;  ///< The panel frame's rotation about +Z.
  };

  explicit SeamFinder(const SeamConfig& config);

  /// `directions` are unit vectors in the ball's frame.
  [[nodiscard]] NearestSeam find(const Batch3& directions) const;

 private:
  Table table_{};
};

}  // namespace feltbake
