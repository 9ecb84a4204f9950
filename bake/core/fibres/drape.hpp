// Drapes the loft and the strays over the finished felt. Fibres are grown on a flat plane at their
// roots. Draping makes them follow the felt's curvature and height, and gives them its colour.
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
  float feltColorWeight;  ///< The weight of the felt's colour; 0 for ink and lint.
  float sky;              ///< The sky visibility, from 0 to 1.
  /// The bent normal's bias. The visibility toward a unit direction L is sky * (1 + dot(opening,
  /// L)).
  Vector3f opening;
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

  /// The surface that the fibres grow on, with the growing conditions at each point.
  const GrowthSurface substrate;

  /// Grows the fibres of `rootBatch`, gathers them into tufts, and places them on the felt.
  /// `onSites` receives the surface sites under the points, in order, kBatch at a time.
  [[nodiscard]] DrapedBatch drape(const RootBatch& rootBatch,
                                  const std::function<void(const Sites&)>& onSites = {}) const;

 private:
  struct FibreRandoms;
  /// Up to kBatch points, each paired with the random values of its fibre.
  using PointBatch = std::span<const std::pair<const FibreRandoms*, FibrePoint*>>;

  /// Returns the growing conditions for a root of `family` at each site.
  [[nodiscard]] std::array<Growth, kBatch> growthAt(const Family& family, const Sites& sites) const;
  /// Returns each point's displacement toward the nearest clump, along the gradient of the tuft
  /// noise.
  [[nodiscard]] Batch3 cling(PointBatch points) const;
  /// Lifts the points onto the felt at `sites`, colours them, and appends them to `out`. `uphill`
  /// is the result of cling().
  void placeOnFelt(const Family& family, PointBatch points, const Sites& sites,
                   const Batch3& uphill, std::vector<DrapedPoint>& out) const;

  FeltModel felt_;
  TuftField tufts_;
  SeedVariation variation_;  ///< The random factors that the seed gives the whole ball.
};

}  // namespace feltbake
