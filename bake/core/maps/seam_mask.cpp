#include "maps/maps.hpp"

#include "base/widest.hpp"

namespace feltbake {
namespace {

/// The share of a texel in which distance is less than `limit` above that at its centre, when
/// distance changes by `wide` along one side of it and `narrow` along the other.
float shareBelow(float limit, float wide, float narrow) {
  const float fromCorner = std::max((wide + narrow) / 2 - std::abs(limit), 0.0F);
  const float beyond = fromCorner < narrow ? square(fromCorner) / (2 * wide * narrow)
                                           : (fromCorner - narrow / 2) / wide;
  return limit < 0 ? beyond : 1 - beyond;
}

}  // namespace

void computeSeamMask(const MapSource& source, Batch& out) {
  withWidestVectors([&] {
    const auto halfWidthMm = static_cast<float>(source.config.seam.widthMm / 2);
    const Batch2& tangent = source.fields.seamTangent;
    for (int i = 0; i < kBatch; ++i) {
      const auto across = [&](const Batch2& step) {
        return std::abs(step[1][i] * tangent[0][i] - step[0][i] * tangent[1][i]) + 1e-6F;
      };
      const float wide = std::max(across(source.texels.stepU), across(source.texels.stepV));
      const float narrow = std::min(across(source.texels.stepU), across(source.texels.stepV));
      const float distanceMm = source.fields.seamDistanceMm[i];
      out[i] = shareBelow(halfWidthMm - distanceMm, wide, narrow) -
               shareBelow(-halfWidthMm - distanceMm, wide, narrow);
    }
  });
}

}  // namespace feltbake
