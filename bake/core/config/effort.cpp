// Refuses configs that would take too long to bake.
#include "config/effort.hpp"

#include "base/portable_math.hpp"

namespace feltbake {

void checkNapEffort(const NapConfig& nap) {
  // Estimate the texel visits. Strands are drawn as short segments, and each segment visits every
  // texel of its bounding box.
  constexpr double kMaxVisits = 3e10;  // This takes several minutes on one core.
  constexpr double kFeltSegmentMm = 0.2;
  constexpr double kConeSegments = 8;
  constexpr double kMeanSlant = 2 / kPi;  // The mean of |cos| over all directions.
  const bool isCones = nap.style == NapStyle::cones;
  // A cone is one upright, tapered strand of pile. Dividing by 10 converts the tile's side to cm.
  const double segments =
      isCones ? nap.cones.perCm2 * square(nap.tileMm / 10) * (kConeSegments + nap.layers)
              : nap.strands * nap.strandLengthMm / kFeltSegmentMm;
  const double leanMm = nap.heightMm * portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).sin;
  // This is the mean side of a segment's bounding box. `visits` adds a texel at each end of it.
  const double sideMm =
      isCones ? nap.cones.widthMm / 2 + kMeanSlant * leanMm / (kConeSegments + nap.layers)
              : nap.strandWidthMm + kMeanSlant * kFeltSegmentMm;
  const double visits = segments * square(sideMm * nap.resolution / nap.tileMm + 2);
  if (visits <= kMaxVisits) return;
  throw inputError(
      "the nap would take {:.1f} times the limit of work to draw, because its fibres overlap so "
      "much; lower nap.resolution, {}",
      visits / kMaxVisits,
      isCones ? "nap.cones.perCm2, nap.cones.widthMm or nap.layers"
              : "nap.strands, nap.strandLengthMm or nap.strandWidthMm, or raise nap.tileMm");
}

}  // namespace feltbake
