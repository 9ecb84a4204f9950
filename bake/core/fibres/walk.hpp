// Generates the path of one fibre on flat felt, as a random walk.
//
// The lay is the direction in which the fibres are combed. A bunch is a group of fibres with one
// root.
#pragma once

#include "fibres/family.hpp"

namespace feltbake {

struct FibrePoint {
  /// walk() returns positions on a flat plane, with the root at the origin and x along the lay.
  /// grow() transforms them to 3D, into the surface's tangent plane at the root.
  Vector3f positionMm;
  float heightMm;   ///< The height above the felt.
  float toneNoise;  ///< Noise with unit variance along the fibre, which varies its brightness.
};
using Path = std::vector<FibrePoint>;

/// The size of a path. All fibres of one bunch have the same size.
struct PathExtent {
  double spanMm;    ///< The horizontal length along the path.
  double heightMm;  ///< The height of the tip, or of the top of a loop.
};

/// Returns a random path of bends and kinks that starts at `headingRad` from the lay. Paths with
/// the same `shape` and `extent` have the same number of points.
Path walk(const PathShape& shape, const PathExtent& extent, double headingRad, Random& random);

}  // namespace feltbake
