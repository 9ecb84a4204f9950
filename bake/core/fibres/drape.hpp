// The loft and the strays on the felt as it is: uneven, worn, wet and printed.
#pragma once

#include "fibres/grow.hpp"
#include "finish/fields.hpp"

namespace feltbake {

struct DrapedPoint {
  std::array<float, 3> positionMm;  ///< from the surface's centre
  Vector3d normal;                  ///< of the felt under it
  float heightMm;                   ///< over that felt
  LinearColor color;
  float shown;  ///< from 0, inside the nap or cut off, to 1
  float bare;   ///< how far it has the felt's own colour, and no ink
  float sky;    ///< this and the next are as in LoftPoint
  Vector3f opening;
};

/// Fibres of one family, and all their points in a row.
struct DrapedPatch {
  std::vector<Fibre> fibres;
  std::vector<DrapedPoint> points;
};

class Draper {
 public:
  /// All three must outlive it.
  Draper(const Config& config, const Surface& surface, const Artwork& artwork);

  const Ground ground;

  /// Grows a patch, lets it cling, and sets it on the felt. `onSites` gets the places under each
  /// kBatch of its points in turn.
  [[nodiscard]] DrapedPatch drape(const Patch& patch,
                                  const std::function<void(const Sites&)>& onSites = {}) const;

 private:
  struct Fate;
  using Owned = std::span<const std::pair<const Fate*, FibrePoint*>>;

  [[nodiscard]] std::array<Growth, kBatch> growthAt(const Family& family, const Sites& sites) const;
  [[nodiscard]] Batch3 cling(Owned points) const;
  void settle(const Family& family, Owned points, const Sites& sites, const Batch3& uphill,
              std::vector<DrapedPoint>& out) const;

  FeltModel felt_;
  TuftField tufts_;
  Character character_;
};

}  // namespace feltbake
