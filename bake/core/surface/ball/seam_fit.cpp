#include "base/portable_math.hpp"
#include "surface/ball/seam_curve.hpp"

namespace feltbake {
namespace {

constexpr int kQuarterSteps = 512;

/// The least distance, in radians, between two points that lie at least half a circle of that
/// diameter apart along the curve: the narrowest neck of a panel.
double narrowestNeck(const SeamCurve& curve, double widthRad) {
  constexpr int kCount = 4 * kQuarterSteps;
  std::vector<Vector3d> points;
  for (const double t : curve.evenParameters(kCount)) points.push_back(curve.point(t));
  const int apart = static_cast<int>(kPi / 2 * widthRad / curve.length() * kCount) + 2;
  double nearest = 4;
  for (int i = 0; i < kQuarterSteps; ++i) {
    for (int j = apart; j <= kCount - apart; ++j) {
      nearest = std::min(nearest, (points[i] - points[(i + j) % kCount]).squaredNorm());
    }
  }
  return 2 * portable::atan2(std::sqrt(nearest), std::sqrt(4 - nearest));
}

}  // namespace

void checkSeamFits(const SeamConfig& config, double radiusMm) {
  const std::string parameters = config.curve == SeamPath::hypar
                                     ? fmt::format("seam.hyparK {}", config.hyparK)
                                     : fmt::format("seam.amplitudeRad {} and seam.twistRad {}",
                                                   config.amplitudeRad, config.twistRad);
  const SeamCurve curve(config);
  double sharpest = 0;
  for (int i = 0; i <= kQuarterSteps; ++i) {
    const CurveFrame frame = curve.frame(kPi * i / kQuarterSteps);
    // A quarter that leaves its quadrant meets its own mirror image.
    if (frame.point.x() < -1e-9 || frame.point.y() < -1e-9 || frame.point.z() > 1 - 1e-12) {
      throw inputError("with {} the seam crosses itself", parameters);
    }
    sharpest = std::max(sharpest, std::abs(frame.curvature));
  }
  const double neckMm = narrowestNeck(curve, config.widthMm / radiusMm) * radiusMm;
  if (neckMm <= config.widthMm) {
    throw inputError(
        "with {} the seam passes within {:.2f} mm of itself: no room for seam.widthMm {}",
        parameters, neckMm, config.widthMm);
  }
  const double bendMm = portable::atan2(1, sharpest) * radiusMm;
  if (2 * bendMm <= config.widthMm) {
    throw inputError(
        "with {} the seam bends with a radius of {:.2f} mm: no room for seam.widthMm {}",
        parameters, bendMm, config.widthMm);
  }
}

}  // namespace feltbake
