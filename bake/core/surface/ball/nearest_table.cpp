#include "base/portable_math.hpp"
#include "surface/ball/nearest.hpp"
#include "surface/ball/seam_curve.hpp"

namespace feltbake {

SeamFinder::SeamFinder(const SeamConfig& config) {
  const SeamCurve curve(config);
  // Samples crowd into the bends, where a circle fits the curve over a shorter run.
  constexpr int kSteps = 1024;
  std::vector<double> weights(kSteps);
  for (int i = 0; i < kSteps; ++i) {
    const CurveFrame frame = curve.frame(kPi * (i + 0.5) / kSteps);
    weights[i] = frame.speed * (1 + std::abs(frame.curvature) / 4);
  }
  const std::vector<double> parameters = splitEvenly(weights, kPi, kSamples);
  for (int i = 0; i < kSamples; ++i) {
    const CurveFrame frame = curve.frame(parameters[i]);
    const Vector3d axis = (frame.curvature * frame.point + frame.left).normalized();
    for (int c = 0; c < 3; ++c) {
      table_.point[c][i] = static_cast<float>(frame.point[c]);
      table_.axis[c][i] = static_cast<float>(axis[c]);
    }
    table_.radiusRad[i] = static_cast<float>(portable::atan2(1, frame.curvature));
  }
  for (int i = 0; i < kSamples; ++i) {
    constexpr float kRounding = 1e-5F;
    float squared = 0;
    for (const Table::Column& along : table_.point)
      squared += square(along[i] - along[i / kRun * kRun + kRun / 2]);
    float& radius = table_.runRadius[i / kRun];
    radius = std::max(radius, std::sqrt(squared) + kRounding);
  }
  const auto turn = portable::sinCos(curve.panelTurnRad());
  table_.turnCos = static_cast<float>(turn.cos);
  table_.turnSin = static_cast<float>(turn.sin);
}

}  // namespace feltbake
