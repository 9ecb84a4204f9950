// Drapes the loft and the strays over the finished felt. Fibres are grown on a flat plane at their
// roots. Draping makes them follow the felt's curvature and height, and gives them its colour.
//
// The loft is the sparse, loose fibres above the nap. Strays are the few long fibres that stand
// clear of the felt. A site is a surface point with its tangent frame. A family is one kind of
// fibre.
#pragma once

#include "fibres/grow.hpp"
#include "finish/fields.hpp"

namespace feltbake {

struct DrapedPoint {
  std::array<float, 3> positionMm;  ///< Relative to the surface's centre.
  Vector3d normal;                  ///< The normal of the felt under the point.
  float heightMm;                   ///< The height above the felt.
  LinearColor color;
  float visibility;       ///< 0 if the point is buried or cut off; 1 if it is in full view.
  float feltColorWeight;  ///< The weight of the felt's own colour; 0 for ink and lint.
  float sky;              ///< The sky visibility, from 0 to 1.
  Vector3f opening;       ///< Visibility toward L is sky * (1 + dot(opening, L)).
};

/// The fibres of one RootBatch, and all of their draped points, concatenated in order.
struct DrapedBatch {
  std::vector<Fibre> fibres;
  std::vector<DrapedPoint> points;
};

class Draper {
 public:
  /// The arguments must outlive the Draper.
  Draper(const Config& config, const Surface& surface, const Artwork& artwork);

  const GrowthSurface substrate;

  /// Grows the fibres of `rootBatch`, gathers them into tufts, and places them on the felt.
  /// `onSites` receives the surface sites under the points, in order, kBatch at a time.
  [[nodiscard]] DrapedBatch drape(const RootBatch& rootBatch,
                                  const std::function<void(const Sites&)>& onSites = {}) const;

 private:
  struct FibreRandoms;
  /// Up to kBatch points, each paired with the random values of its fibre.
  using PointBatch = std::span<const std::pair<const FibreRandoms*, FibrePoint*>>;

  [[nodiscard]] std::array<Growth, kBatch> growthAt(const Family& family, const Sites& sites) const;
  [[nodiscard]] Batch3 cling(PointBatch points) const;
  void placeOnFelt(const Family& family, PointBatch points, const Sites& sites,
                   const Batch3& uphill, std::vector<DrapedPoint>& out) const;

  FeltModel felt_;
  TuftField tufts_;
  SeedVariation variation_;
};

}  // namespace feltbake
