#include "maps/maps.hpp"

#include "base/widest.hpp"

namespace feltbake {

void computeAoDepth(const MapSource& source, Batch& out) {
  withWidestVectors([&] {
    const SeamConfig& seam = source.config.seam;
    const Fields& f = source.fields;
    const auto reachMm = static_cast<float>(seam.widthMm / 2 + seam.shoulderMm);
    const float groove = clamp01(static_cast<float>(-seam.heightMm) / reachMm * 0.6F);
    for (int i = 0; i < kBatch; ++i) {
      const float inGroove =
          groove * square(clamp01(1 - square(f.seamDistanceMm[i] / reachMm * 1.5F)));
      // The felt's cut edge overhangs the putty.
      const float underEdge = clamp01(0.33F + 0.14F * f.tufts[i]) *
                              smoothstep(-0.55F, -0.05F, f.putty.edgeMm[i]) *
                              (1 - smoothstep(-0.05F, 0.7F, f.putty.edgeMm[i]));
      const float betweenTufts = clamp01(0.07F + 0.045F * f.hollow[i]) * (1 - f.putty.cover[i]);
      out[i] = (1 - inGroove) * (1 - underEdge) * (1 - betweenTufts);
    }
    for (int i = 0; i < kBatch && f.own; ++i) out[i] *= f.own->openness[i];
  });
}

}  // namespace feltbake
