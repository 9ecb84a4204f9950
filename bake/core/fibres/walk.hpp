#pragma once

#include "fibres/family.hpp"

namespace feltbake {

struct FibrePoint {
  /// From walk(), on flat felt: x is the lay, and the root is at the origin. Once rooted, in space,
  /// beside the nominal surface.
  Vector3f placeMm;
  float heightMm;  ///< over the felt
  float twist;  ///< varies along the fibre, with a deviation of 1: it catches light in short runs
};
using Path = std::vector<FibrePoint>;

/// What the fibres of one bunch share.
struct Reach {
  double spanMm;
  double heightMm;
};

/// A path of straight runs, bends and kinks. Paths of one `reach` have the same number of points.
Path walk(const PathShape& shape, const Reach& reach, double headingRad, Random& random);

}  // namespace feltbake
