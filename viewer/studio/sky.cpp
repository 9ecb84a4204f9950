// Integrates an environment image, and extracts its brightest spots as lights. "Sky" here means
// that equirectangular image, and not sky visibility.
#include "base/portable_math.hpp"
#include "studio/lighting.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Integrals over the sky use a copy of this size, because they vary slowly with direction.
constexpr int kCoarseSkyWidth = 64;
constexpr int kCoarseSkyHeight = 32;

struct SkyTexel {
  int x, y;
  Vector3f direction;
  Vector3f radiance;
  float solidAngle;
};

std::vector<SkyTexel> texelsOf(const FloatImage& sky) {
  std::vector<SkyTexel> texels;
  for (int y = 0; y < sky.height; ++y) {
    const auto solidAngle = static_cast<float>(
        2 * kPi * (std::cos(kPi * y / sky.height) - std::cos(kPi * (y + 1) / sky.height)) /
        sky.width);
    for (int x = 0; x < sky.width; ++x) {
      texels.push_back({x,
                        y,
                        skyDirection(sky, x, y),
                        {sky.at(x, y, 0), sky.at(x, y, 1), sky.at(x, y, 2)},
                        solidAngle});
    }
  }
  return texels;
}

/// One extracted light gathers the sky within 20° of its centre. This is that angle's cosine.
constexpr float kCosSpotRadius = 0.94F;
/// Only the radiance above this multiple of the sky's mean is moved into lights.
constexpr double kThresholdOverMean = 2.5;
/// A spot becomes a light only if it holds more than this fraction of the sky's energy.
constexpr double kMinLightFraction = 0.02;

/// Returns the direction of the spot that holds the most radiance above `threshold`.
Vector3f brightestSpot(const FloatImage& sky, float threshold) {
  FloatImage excess = sky;
  for (float& value : excess.values) value = std::max(value - threshold, 0.0F);
  const std::vector<SkyTexel> coarse =
      texelsOf(shrinkImage(excess, kCoarseSkyWidth, kCoarseSkyHeight));
  Vector3f best = Vector3f::Zero();
  for (const SkyTexel& centre : coarse) {
    Vector3f sum = Vector3f::Zero();
    for (const SkyTexel& texel : coarse) {
      if (texel.direction.dot(centre.direction) > kCosSpotRadius)
        sum += texel.direction * (texel.radiance.sum() * texel.solidAngle);
    }
    if (sum.norm() > best.norm()) best = sum;
  }
  return best.normalized();
}

}  // namespace

Vector3f skyDirection(const FloatImage& sky, int x, int y) {
  const Uv uv = {1 - (x + 0.5) / sky.width, (y + 0.5) / sky.height};
  return directionAt(Mapping::equirect, uv).cast<float>();
}

/// Returns the sky's irradiance over π on a surface that faces `normal`.
Vector3f skyAmbient(const FloatImage& sky, const Vector3f& normal) {
  Vector3f sum = Vector3f::Zero();
  for (const SkyTexel& texel : texelsOf(shrinkImage(sky, kCoarseSkyWidth, kCoarseSkyHeight))) {
    sum += texel.radiance * (texel.solidAngle * clamp01(texel.direction.dot(normal)));
  }
  return sum / kPi;
}

std::vector<Light> extractLights(FloatImage& sky, int maxLights) {
  const std::vector<SkyTexel> texels = texelsOf(sky);
  float total = 0;
  for (const SkyTexel& texel : texels) total += texel.radiance.mean() * texel.solidAngle;
  const auto threshold = static_cast<float>(kThresholdOverMean * total / (4 * kPi));

  std::vector<Light> lights;
  while (static_cast<int>(lights.size()) < maxLights) {
    const Vector3f centre = brightestSpot(sky, threshold);
    FloatImage remainingSky = sky;
    Eigen::Vector3d weightedDirection = Eigen::Vector3d::Zero();
    Eigen::Vector3d irradiance = Eigen::Vector3d::Zero();
    for (const SkyTexel& texel : texelsOf(sky)) {
      if (texel.direction.dot(centre) <= kCosSpotRadius || texel.radiance.mean() <= threshold)
        continue;
      const Vector3f kept = texel.radiance * (threshold / texel.radiance.mean());
      const Eigen::Vector3d moved = ((texel.radiance - kept) * texel.solidAngle).cast<double>();
      irradiance += moved;
      weightedDirection += texel.direction.cast<double>() * moved.mean();
      for (int c = 0; c < 3; ++c) remainingSky.at(texel.x, texel.y, c) = kept[c];
    }
    if (irradiance.mean() <= kMinLightFraction * total) break;
    // Over a disc of angular radius r, the mean of the unit directions has the length 1 - r²/4.
    const double radius =
        2 * std::sqrt(std::max(1 - weightedDirection.norm() / irradiance.mean(), 0.0));
    lights.push_back({weightedDirection.normalized().cast<float>(), irradiance.cast<float>(),
                      static_cast<float>(radius)});
    sky = std::move(remainingSky);
  }
  return lights;
}

}  // namespace feltbake
