#include "studio/meter.hpp"

#include "base/portable_math.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

using Eigen::Vector3f;

// Chosen by eye, so that felt comes out as bright as it does in photographs.
constexpr float kTarget = 1.11F;
/// Cameras leave some of the light's colour in.
constexpr float kBalanced = 0.6F;
constexpr double kMinOfBrightest = 0.27;

}  // namespace

Meter::Meter(const Lighting& lighting) {
  constexpr int kReadings = 96;
  FloatImage sky = shrinkImage(lighting.sky, 64, 32);
  if (lighting.hasGround) {
    Vector3f onGround = skyAmbient(sky, Vector3f::UnitY());
    for (const Light& light : lighting.lights)
      onGround += light.irradiance * clamp01(light.position.normalized().y()) / kPi;
    for (int c = 0; c < 3; ++c)
      std::fill_n(&sky.at(0, sky.height / 2, c), sky.pixels() / 2,
                  onGround[c] * lighting.groundAlbedo[c]);
  }
  for (int i = 0; i < kReadings; ++i) {
    const float y = 1 - 2 * (static_cast<float>(i) + 0.5F) / kReadings;
    const float around = 2.39996323F * static_cast<float>(i);
    const Vector3f normal(std::sqrt(1 - y * y) * std::cos(around), y,
                          std::sqrt(1 - y * y) * std::sin(around));
    Vector3f sum = skyAmbient(sky, normal);
    for (const Light& light : lighting.lights)
      sum += light.irradiance * clamp01(light.position.normalized().dot(normal)) / kPi;
    brightest_ = std::max(brightest_, sum.y());
    readings_.push_back({normal, sum.cwiseMax(1e-6F)});
  }
}

Vector3f Meter::exposure(const Vector3f& toEye) const {
  // A mean of squares favours the lit side, and still lets a thin bright rim burn out.
  Eigen::Vector3d color = Eigen::Vector3d::Zero();
  double squares = 0;
  double area = 0;
  for (const auto& [normal, light] : readings_) {
    const double seen = clamp01(normal.dot(toEye));
    color += seen * light.cast<double>();
    squares += seen * square<double>(light.y());
    area += seen;
  }
  const Eigen::Array3d balance = (color.y() / color.array()).pow(kBalanced).min(1.6).max(0.6);
  // Against the light, the ball is left dark rather than all else burnt out.
  const double level = std::max(std::sqrt(squares / area), kMinOfBrightest * brightest_);
  const double lopsided = std::max(1.0, color.maxCoeff() / color.y() / 2);
  return (balance * kTarget / (1.2 * lopsided * level)).cast<float>();
}

}  // namespace feltbake
