// Strays are drawn from the same LoftPoint records as the loft. A stray has no use for a point's
// `height` and `opening`, so those fields record what kind of stray the point belongs to. (For the
// loft, they hold the height above the felt and the direction of the open sky.)
#pragma once

#include "outputs/loft.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

/// Sets a field to its largest value to mark the kind: `height` for fuzz, and `opening[0]` for a
/// stray that crosses the seam.
inline void storeStrayKind(LoftPoint& point, StrandKind kind) {
  point.height = kind == StrandKind::fuzz ? 255 : 0;
  point.opening[0] = kind == StrandKind::crossing ? 127 : 0;
}

/// Returns the vertex attribute `aRibbon.z` for shaders/strays.vert: 1 for fuzz, -1 for a stray
/// that crosses the seam, and 0 for any other stray.
inline float strayKindAttribute(const LoftPoint& point) {
  if (point.height > 0) return 1;
  return point.opening[0] > 0 ? -1 : 0;
}

}  // namespace feltbake
