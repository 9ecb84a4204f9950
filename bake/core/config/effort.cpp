#include "config/effort.hpp"

#include "base/portable_math.hpp"

namespace feltbake {

void checkNapEffort(const NapConfig& nap) {
  // Strands are drawn in short pieces, each of which visits the texels of the box around it.
  constexpr double kMaxVisits = 3e10;  // minutes of one core
  constexpr double kFeltPieceMm = 0.2;
  constexpr double kConePieces = 8;
  constexpr double kMeanSlant = 2 / kPi;
  const bool isCones = nap.style == NapStyle::cones;
  const double pieces =
      isCones ? nap.cones.perCm2 * square(nap.tileMm / 10) * (kConePieces + nap.layers)
              : nap.strands * nap.strandLengthMm / kFeltPieceMm;
  const double leanMm = nap.heightMm * portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).sin;
  const double sideMm =
      isCones ? nap.cones.widthMm / 2 + kMeanSlant * leanMm / (kConePieces + nap.layers)
              : nap.strandWidthMm + kMeanSlant * kFeltPieceMm;
  const double visits = pieces * square(sideMm * nap.resolution / nap.tileMm + 2);
  if (visits <= kMaxVisits) return;
  throw inputError(
      "the nap would take {:.1f} times the limit of work to draw, all of it fibre over fibre; "
      "lower "
      "nap.resolution, {}",
      visits / kMaxVisits,
      isCones ? "nap.cones.perCm2, nap.cones.widthMm or nap.layers"
              : "nap.strands, nap.strandLengthMm or nap.strandWidthMm, or raise nap.tileMm");
}

}  // namespace feltbake
