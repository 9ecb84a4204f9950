#include "maps/maps.hpp"

#include "base/widest.hpp"
#include "felt/ramp.hpp"

namespace feltbake {

void computeAoDepth(const MapSource& source, Batch& out) {
  // Shares of the sky that are hidden; chosen by eye.
  constexpr float kPerGrooveSlope = 0.6F;
  constexpr float kGrooveNarrowing = 1.5F;
  constexpr float kUnderEdge = 0.17F;
  constexpr float kUnderEdgePerTuft = 0.14F;
  constexpr Ramp kOverPuttyMm = {-0.5F, -0.02F};
  constexpr Ramp kOverFeltMm = {-0.02F, 0.9F};
  constexpr float kBetweenTufts = 0.08F;
  constexpr float kPerHollow = 0.04F;
  withWidestVectors([&] {
    const SeamConfig& seam = source.config.seam;
    const Fields& f = source.fields;
    const auto reachMm = static_cast<float>(seam.widthMm / 2 + seam.shoulderMm);
    const float groove = clamp01(static_cast<float>(-seam.heightMm) / reachMm * kPerGrooveSlope);
    for (int i = 0; i < kBatch; ++i) {
      const float inGroove =
          groove * square(clamp01(1 - square(f.seamDistanceMm[i] / reachMm * kGrooveNarrowing)));
      // The felt's cut edge overhangs the putty.
      const float underEdge = clamp01(kUnderEdge + kUnderEdgePerTuft * f.tufts[i]) *
                              kOverPuttyMm(f.putty.edgeMm[i]) *
                              (1 - kOverFeltMm(f.putty.edgeMm[i]));
      const float betweenTufts =
          clamp01(kBetweenTufts + kPerHollow * f.hollow[i]) * (1 - f.putty.cover[i]);
      out[i] = (1 - inGroove) * (1 - underEdge) * (1 - betweenTufts);
    }
    for (int i = 0; i < kBatch && f.own; ++i) out[i] *= f.own->openness[i];
  });
}

}  // namespace feltbake
