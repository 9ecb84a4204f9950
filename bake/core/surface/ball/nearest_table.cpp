// Builds the table of curve samples that SeamFinder searches.
//
// The samples cover a quarter of the ball's seam (t from 0 to π). Each has the axis and angular
// radius of its osculating circle, and each run of kRun samples has a bounding sphere.
#include "base/portable_math.hpp"
#include "surface/ball/nearest.hpp"
#include "surface/ball/seam_curve.hpp"

namespace feltbake {

SeamFinder::SeamFinder(const SeamConfig& config) {
  const SeamCurve curve(config);
  // Samples are denser in the bends, where an osculating circle fits a shorter piece of the curve.
  constexpr int kSteps = 1024;
  std::vector<double> weights(kSteps);
  for (int i = 0; i < kSteps; ++i) {
    const CurveFrame frame = curve.frame(kPi * (i + 0.5) / kSteps);
    weights[i] = frame.speed * (1 + std::abs(frame.curvature) / 4);
  }
  // These values of t divide the total weight into equal parts.
  const std::vector<double> parameters = splitEvenly(weights, kPi, kSamples);
  for (int i = 0; i < kSamples; ++i) {
    const CurveFrame frame = curve.frame(parameters[i]);
    // On a unit sphere, a circle of geodesic curvature k has the angular radius atan(1 / k). Its
    // centre lies toward `left`, the unit vector across the seam.
    const Vector3d axis = (frame.curvature * frame.point + frame.left).normalized();
    for (int c = 0; c < 3; ++c) {
      table_.point[c][i] = static_cast<float>(frame.point[c]);
      table_.axis[c][i] = static_cast<float>(axis[c]);
    }
    table_.radiusRad[i] = static_cast<float>(portable::atan2(1, frame.curvature));
  }
  for (int i = 0; i < kSamples; ++i) {
    constexpr float kRoundingMargin = 1e-5F;
    float squared = 0;
    for (const Table::Column& coordinates : table_.point)
      squared += square(coordinates[i] - coordinates[i / kRun * kRun + kRun / 2]);
    float& radius = table_.runRadius[i / kRun];
    radius = std::max(radius, std::sqrt(squared) + kRoundingMargin);
  }
  const auto rotation = portable::sinCos(curve.panelRotationRad());
  table_.rotationCos = static_cast<float>(rotation.cos);
  table_.rotationSin = static_cast<float>(rotation.sin);
}

}  // namespace feltbake
