// Implements automatic exposure and white balance. A reading is the irradiance over π on one side
// of a ball, and the level is an average of the readings that face the camera.
#include "studio/meter.hpp"

#include "base/portable_math.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

// This level makes felt as bright as it is in photographs. It was tuned by eye.
constexpr float kTargetLevel = 1.11F;
/// The white balance is partial, because cameras leave some of the light's colour in the image.
constexpr float kWhiteBalanceStrength = 0.6F;
/// The white balance multiplies a channel by a gain within these limits.
constexpr double kMinChannelGain = 0.6;
constexpr double kMaxChannelGain = 1.6;
/// The metered level is at least this fraction of the brightest reading.
constexpr double kMinLevelOfBrightest = 0.27;
/// The metered level is multiplied by this factor, which leaves headroom for highlights.
constexpr double kHeadroom = 1.2;
constexpr float kGoldenAngleRad = 2.39996323F;

}  // namespace

Meter::Meter(const Lighting& lighting) {
  constexpr int kReadings = 96;
  // Irradiance varies slowly with direction, so a 64x32 copy of the sky is enough.
  // The sky is the environment image, and skyAmbient() is its irradiance over π for a normal.
  FloatImage sky = shrinkImage(lighting.sky, 64, 32);
  // The lit ground replaces the lower half of the sky.
  if (lighting.hasGround) {
    Vector3f onGround = skyAmbient(sky, Vector3f::UnitY());
    for (const Light& light : lighting.lights)
      onGround += light.irradiance * clamp01(light.position.normalized().y()) / kPi;
    for (int c = 0; c < 3; ++c)
      std::fill_n(&sky.at(0, sky.height / 2, c), sky.pixels() / 2,
                  onGround[c] * lighting.groundAlbedo[c]);
  }
  // The normals lie on a Fibonacci spiral, which covers the sphere evenly.
  for (int i = 0; i < kReadings; ++i) {
    const float y = 1 - 2 * (static_cast<float>(i) + 0.5F) / kReadings;
    const float azimuth = kGoldenAngleRad * static_cast<float>(i);
    const Vector3f normal(std::sqrt(1 - y * y) * std::cos(azimuth), y,
                          std::sqrt(1 - y * y) * std::sin(azimuth));
    Vector3f sum = skyAmbient(sky, normal);
    for (const Light& light : lighting.lights)
      sum += light.irradiance * clamp01(light.position.normalized().dot(normal)) / kPi;
    brightest_ = std::max(brightest_, sum.y());
    readings_.push_back({normal, sum.cwiseMax(1e-6F)});
  }
}

Vector3f Meter::exposure(const Vector3f& toEye) const {
  // The level is a root mean square, which favours the lit side but still lets a thin, bright rim
  // be overexposed.
  Eigen::Vector3d color = Eigen::Vector3d::Zero();
  double squares = 0;
  double area = 0;
  for (const auto& [normal, light] : readings_) {
    const double projectedArea = clamp01(normal.dot(toEye));
    color += projectedArea * light.cast<double>();
    squares += projectedArea * square<double>(light.y());
    area += projectedArea;
  }
  const Eigen::Array3d balance = (color.y() / color.array())
                                     .pow(kWhiteBalanceStrength)
                                     .min(kMaxChannelGain)
                                     .max(kMinChannelGain);
  // When the ball is backlit, this limit leaves it dark instead of overexposing everything else.
  const double level = std::max(std::sqrt(squares / area), kMinLevelOfBrightest * brightest_);
  // The level is metered in green, so the exposure is lowered if another channel is over twice as
  // strong.
  const double colorCastFactor = std::max(1.0, color.maxCoeff() / color.y() / 2);
  return (balance * kTargetLevel / (kHeadroom * colorCastFactor * level)).cast<float>();
}

}  // namespace feltbake
