// Scatters roots over a surface, and grows a path from each root in its tangent plane. The nap, the
// loft and the strays are all grown by this code.
//
// A parameter named `substrate` is the surface that the fibres grow on.
#pragma once

#include <functional>

#include "base/vector.hpp"
#include "fibres/walk.hpp"

namespace feltbake {

/// The local conditions at a root, which control the fibres that grow there.
struct Growth {
  std::array<float, 2> lay = {1, 0};  ///< The unit direction of the lay, as (east, north).
  /// The probability that a fibre follows the lay and not a random direction.
  float alignment = 0;
  float abundance = 1;  ///< The density of roots, relative to the family's average.
  float vigour = 1;     ///< The factor on the fibres' height.
  /// How strongly the fibres gather into tufts: the loft.cling key, raised by fluff and water.
  float cling = 0;
  bool isLeftOfSeam = false;  ///< Whether the root is to the left of the seam's tangent.
  LinearColor color{};        ///< The felt's colour at the root, without ink.
};

struct Fibre {
  Path points;
  float widthMm;
  Vector3d normal;  ///< The surface normal at the root.
  Growth growth;    ///< The conditions at the root.
  Random random;    ///< The fibre's own generator, for later random choices.
};

/// The surface that fibres grow on, with a function that gives the conditions at any root.
struct GrowthSurface {
  const Config& config;
  const Surface& surface;
  /// The upper bound of Growth::abundance. It is also the number of candidate roots, as a multiple
  /// of the family's count.
  double maxAbundance;
  /// Returns the conditions for a root of the family at each site.
  std::function<std::array<Growth, kBatch>(const Family&, const Sites&)> growthAt;
};

/// One unit of parallel work: up to kBatch consecutive candidate roots of one family.
struct RootBatch {
  const Family* family;
  int first;  ///< The index of the first candidate within its family.
  int count;
};

/// Splits the families' candidate roots into batches, which point into `families`.
std::vector<RootBatch> rootBatchesOf(const std::vector<Family>& families,
                                     const GrowthSurface& substrate);

/// Grows the fibres of one batch. The result does not depend on the thread or on the order of
/// calls.
std::vector<Fibre> grow(const RootBatch& rootBatch, const GrowthSurface& substrate);

}  // namespace feltbake
