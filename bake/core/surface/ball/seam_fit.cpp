// Checks that a config's seam fits on the ball without overlapping itself.
#include "base/portable_math.hpp"
#include "surface/ball/seam_curve.hpp"

namespace feltbake {
namespace {

constexpr int kQuarterSteps = 512;  ///< The number of samples on a quarter of the curve.

/// Returns the width of a panel's narrowest neck, in radians. That is the minimum distance between
/// two points of the curve, ignoring pairs that are closer along the curve than a semicircle of
/// diameter `widthRad`.
double narrowestNeck(const SeamCurve& curve, double widthRad) {
  constexpr int kCount = 4 * kQuarterSteps;
  std::vector<Vector3d> points;
  // The points are evenly spaced by arc length. By symmetry, `i` need only cover one quarter.
  for (const double t : curve.evenParameters(kCount)) points.push_back(curve.point(t));
  const int minStepsApart = static_cast<int>(kPi / 2 * widthRad / curve.length() * kCount) + 2;
  double minSquaredChord = 4;  // The unit sphere's diameter, squared.
  for (int i = 0; i < kQuarterSteps; ++i) {
    for (int j = minStepsApart; j <= kCount - minStepsApart; ++j) {
      minSquaredChord =
          std::min(minSquaredChord, (points[i] - points[(i + j) % kCount]).squaredNorm());
    }
  }
  // This converts the chord to the angle that it subtends.
  return 2 * portable::atan2(std::sqrt(minSquaredChord), std::sqrt(4 - minSquaredChord));
}

}  // namespace

void checkSeamFits(const SeamConfig& config, double radiusMm) {
  const std::string parameters = config.curve == SeamPath::hypar
                                     ? fmt::format("seam.hyparK {}", config.hyparK)
                                     : fmt::format("seam.amplitudeRad {} and seam.twistRad {}",
                                                   config.amplitudeRad, config.twistRad);
  const SeamCurve curve(config);
  double maxCurvature = 0;
  for (int i = 0; i <= kQuarterSteps; ++i) {
    const CurveFrame frame = curve.frame(kPi * i / kQuarterSteps);
    // If this quarter of the curve leaves its quadrant, it crosses its own mirror image.
    if (frame.point.x() < -1e-9 || frame.point.y() < -1e-9 || frame.point.z() > 1 - 1e-12) {
      throw inputError("with {} the seam crosses itself", parameters);
    }
    maxCurvature = std::max(maxCurvature, std::abs(frame.curvature));
  }
  const double neckMm = narrowestNeck(curve, config.widthMm / radiusMm) * radiusMm;
  if (neckMm <= config.widthMm) {
    throw inputError(
        "with {} the seam passes within {:.2f} mm of itself: no room for seam.widthMm {}",
        parameters, neckMm, config.widthMm);
  }
  // On a unit sphere, a circle of geodesic curvature k has the angular radius atan(1 / k).
  const double bendRadiusMm = portable::atan2(1, maxCurvature) * radiusMm;
  if (2 * bendRadiusMm <= config.widthMm) {
    throw inputError(
        "with {} the seam bends with a radius of {:.2f} mm: no room for seam.widthMm {}",
        parameters, bendRadiusMm, config.widthMm);
  }
}

}  // namespace feltbake
