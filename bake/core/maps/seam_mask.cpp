// Computes the seamMask map: the exact box-filtered coverage of a seam of constant width.
#include "maps/maps.hpp"

#include "base/widest.hpp"

namespace feltbake {
namespace {

/// Returns the fraction of a texel in which the seam distance exceeds its value at the centre by
/// less than `limit`. The distance is linear across the texel: it changes by `wide` along one side,
/// and by the smaller amount `narrow` along the other.
float fractionBelow(float limit, float wide, float narrow) {
  // The area beyond the limit is a triangle near the texel's corner, and a trapezium further in.
  const float fromCorner = std::max((wide + narrow) / 2 - std::abs(limit), 0.0F);
  const float beyond = fromCorner < narrow ? square(fromCorner) / (2 * wide * narrow)
                                           : (fromCorner - narrow / 2) / wide;
  return limit < 0 ? beyond : 1 - beyond;
}

}  // namespace

void computeSeamMask(const MapSource& source, Batch& out) {
  // withWidestVectors() runs the lambda with the widest SIMD instructions available.
  withWidestVectors([&] {
    const auto halfWidthMm = static_cast<float>(source.config.seam.widthMm / 2);
    const Batch2& tangent = source.fields.seamTangent;
    for (int i = 0; i < kBatch; ++i) {
      // Returns the change in seam distance over `step`, which is the offset to a neighbouring
      // texel. The bias prevents a division by zero.
      const auto distanceChange = [&](const Batch2& step) {
        return std::abs(step[1][i] * tangent[0][i] - step[0][i] * tangent[1][i]) + 1e-6F;
      };
      const float wide =
          std::max(distanceChange(source.texels.stepU), distanceChange(source.texels.stepV));
      const float narrow =
          std::min(distanceChange(source.texels.stepU), distanceChange(source.texels.stepV));
      const float distanceMm = source.fields.seamDistanceMm[i];
      out[i] = fractionBelow(halfWidthMm - distanceMm, wide, narrow) -
               fractionBelow(-halfWidthMm - distanceMm, wide, narrow);
    }
  });
}

}  // namespace feltbake
