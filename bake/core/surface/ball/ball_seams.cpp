// Implements Seams for a ball, by scaling the unit sphere's SeamCurve (the centreline) and
// SeamFinder (the nearest-point search) to millimetres. The curve is defined in the panel frame,
// which ballFromPanel() rotates about +Z into the ball's frame.
#include "surface/ball/nearest.hpp"
#include "surface/ball/seam_curve.hpp"
#include "surface/kinds.hpp"

namespace feltbake {
namespace {

class BallSeams : public Seams {
 public:
  BallSeams(const SeamConfig& config, double radiusMm)
      : curve_(config),
        finder_(config),
        parameters_(curve_.evenParameters(/*count=*/4096)),
        radiusMm_(radiusMm) {}

  [[nodiscard]] Nearest find(const Sites& sites) const override {
    const NearestSeam found = finder_.find(sites.normal);
    Nearest nearest{found.distanceRad, found.tangent};
    for (float& distance : nearest.distanceMm) distance *= static_cast<float>(radiusMm_);
    return nearest;
  }

  [[nodiscard]] double lengthMm() const override { return curve_.length() * radiusMm_; }

  /// Returns the points as unit vectors.
  [[nodiscard]] std::vector<Vector3d> centreline() const override {
    std::vector<Vector3d> points;
    for (const double t : curve_.evenParameters(/*count=*/512))
      points.push_back(curve_.ballFromPanel() * curve_.point(t));
    return points;
  }

  /// Returns a point `leftMm` to the left of the seam, at a position chosen by `randomBits`.
  [[nodiscard]] Vector3d pointBesideMm(std::uint64_t randomBits, double leftMm) const override {
    const CurveFrame frame = curve_.frame(parameters_[randomBits % parameters_.size()]);
    return curve_.ballFromPanel() * (frame.point + frame.left * (leftMm / radiusMm_)).normalized() *
           radiusMm_;
  }

 private:
  SeamCurve curve_;
  SeamFinder finder_;
  std::vector<double> parameters_;  ///< Values of the curve's t, evenly spaced by arc length.
  double radiusMm_;
};

}  // namespace

std::unique_ptr<Seams> makeBallSeams(const SeamConfig& config, double radiusMm) {
  checkSeamFits(config, radiusMm);
  return std::make_unique<BallSeams>(config, radiusMm);
}

}  // namespace feltbake
