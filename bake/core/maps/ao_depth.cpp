// Computes the aoDepth map: an analytic estimate of ambient occlusion at the base of the fibres.
//
// The map stores sky visibility, which is 1 minus the occlusion. A Ramp is a smoothstep between its
// two values, which here are distances from the putty's edge.
#include "maps/maps.hpp"

#include "base/widest.hpp"
#include "felt/ramp.hpp"

namespace feltbake {

void computeAoDepth(const MapSource& source, Batch& out) {
  // Occlusion is the fraction of the sky that is hidden. The constants were tuned by eye.
  constexpr float kPerGrooveSlope = 0.6F;    // The occlusion in the groove, per unit of its slope.
  constexpr float kGrooveNarrowing = 1.5F;   // How much narrower the occlusion is than the groove.
  constexpr float kUnderEdge = 0.18F;        // The occlusion under the felt's cut edge.
  constexpr float kUnderEdgePerTuft = 0.1F;  // The extra occlusion there per unit of tuft noise.
  constexpr Ramp kOverPuttyMm = {-0.5F, -0.02F};  // That occlusion fades in over the putty.
  constexpr Ramp kOverFeltMm = {-0.02F, 0.9F};    // It fades out again over the felt.
  constexpr float kBetweenTufts = 0.09F;          // The mean occlusion between tufts.
  constexpr float kPerHollow = 0.045F;            // The extra occlusion per unit of a gap's depth.
  // withWidestVectors() runs the lambda with the widest SIMD instructions available.
  withWidestVectors([&] {
    const SeamConfig& seam = source.config.seam;
    const Fields& f = source.fields;
    const auto extentMm = static_cast<float>(seam.widthMm / 2 + seam.shoulderMm);
    const float groove = clamp01(static_cast<float>(-seam.heightMm) / extentMm * kPerGrooveSlope);
    for (int i = 0; i < kBatch; ++i) {
      const float inGroove =
          groove * square(clamp01(1 - square(f.seamDistanceMm[i] / extentMm * kGrooveNarrowing)));
      // The felt's cut edge overhangs the putty.
      const float underEdge = clamp01(kUnderEdge + kUnderEdgePerTuft * f.tufts[i]) *
                              kOverPuttyMm(f.putty.edgeMm[i]) *
                              (1 - kOverFeltMm(f.putty.edgeMm[i]));
      const float betweenTufts =
          clamp01(kBetweenTufts + kPerHollow * f.hollow[i]) * (1 - f.putty.cover[i]);
      out[i] = (1 - inGroove) * (1 - underEdge) * (1 - betweenTufts);
    }
    // On a user's mesh, `openness` is the sky visibility that the mesh's own shape leaves.
    for (int i = 0; i < kBatch && f.model; ++i) out[i] *= f.model->openness[i];
  });
}

}  // namespace feltbake
