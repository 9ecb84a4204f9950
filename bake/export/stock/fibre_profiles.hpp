// Describes the fibres that stand above an export's mesh as they look from the side, so that the
// fringe's cards can show as many of them, and as tall, as the bake has.
#pragma once

#include "export/common/baked_surface.hpp"

namespace feltbake {

/// One fibre, projected onto a vertical plane.
struct FibreProfile {
  /// The points from root to tip. x runs along the surface, and y is the height above the mesh.
  std::vector<Vector2f> pointsMm;
  float widthMm = 0;
  float tipWidthFraction = 1;  ///< The width at the tip, as a fraction of `widthMm`.
  /// The number of fibres on the whole surface that this one stands for.
  double count = 1;
  Vector3f rootMm = Vector3f::Zero();  ///< Where the fibre grows, if it is one of the bake's own.

  [[nodiscard]] float topMm() const;
  /// Returns the area that all `count` fibres cover.
  [[nodiscard]] double totalAreaMm2() const;
};

using FibreProfiles = std::vector<FibreProfile>;

/// Returns a sample of the loft and, if `withStrays` is set, of the strays. The mesh lies
/// `meshHeightMm` above the nominal surface.
FibreProfiles looseFibreProfiles(const Bake& bake, const Surface& surface, float meshHeightMm,
                                 bool withStrays);

/// Returns short fibres that cover as much at each height as the layers of the nap tile do. They
/// stand for `areaMm2` of nap that is `thicknessMm` thick, above the mesh at `meshAltitude`.
FibreProfiles napProfiles(const Bake& bake, float thicknessMm, double meshAltitude, double areaMm2);

/// Returns strands of long pile that start at the height `fromMm`, and reach up to `toMm`.
FibreProfiles pileProfiles(float fromMm, float toMm);

}  // namespace feltbake
