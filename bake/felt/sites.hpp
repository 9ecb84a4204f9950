#pragma once

#include <span>

#include "asset/mapping.hpp"
#include "base/batch.hpp"

namespace feltbake {

/// A batch of places on the surface, each with its tangent frame. A swatch lies in z = 0, from the
/// origin to (size, size), with +Y at the top of its maps.
struct Sites {
  Batch3 positionMm;
  Batch3 normal;
  Batch3 east;
  Batch3 north;

  [[nodiscard]] Direction normalAt(int i) const {
    return {normal[0][i], normal[1][i], normal[2][i]};
  }

  /// Fills in the rest from `normal`.
  void placeOnBall(double radiusMm);
};

/// At most kBatch unit vectors, and at least one; the last fills the rest of the batch.
Sites sitesOnBall(std::span<const Direction> directions, double radiusMm);

}  // namespace feltbake
