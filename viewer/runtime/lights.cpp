// Passes lights to the shaders, and paints a simple ambient map. In this file, the sky is the
// ambient light from above, and the sky's frame is the space of the lights, with +Y up. That map is
// an octahedral texture array of square roots: layer 0 is for diffuse light, and layer 1 for glossy
// reflections.
#include "runtime/lights.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// A light with at least this fraction of the strongest one's irradiance is shaded in full detail.
constexpr float kKeyLightFraction = 0.55F;
/// The glossy layer blurs the horizon over this range of a direction's Y component, on each side.
constexpr float kHorizonBlur = 0.2F;

/// Returns the Y component of the direction that a texel of the ambient map stands for. The mapping
/// is that of shaders/viewer/environment.frag.
float elevationAt(int column, int row) {
  const auto coordinate = [](int index) {
    return std::abs(2 * static_cast<float>(index) / (kAmbientMapSide - 1) - 1);
  };
  const float x = coordinate(column);
  const float z = coordinate(row);
  const float y = 1 - x - z;
  return (y < 0 ? Eigen::Vector3f(1 - z, y, 1 - x) : Eigen::Vector3f(x, y, z)).normalized().y();
}

Texture paintHemisphere(const Eigen::Vector3f& sky, const Eigen::Vector3f& ground) {
  Texture map{{PixelFormat::rgba8, kAmbientMapSide, kAmbientMapSide, kAmbientMapLayers}, {Bytes()}};
  for (int layer = 0; layer < kAmbientMapLayers; ++layer) {
    for (int texel = 0; texel < square(kAmbientMapSide); ++texel) {
      const float y = elevationAt(texel % kAmbientMapSide, texel / kAmbientMapSide);
      const float skyWeight = layer == 0 ? (1 + y) / 2 : smoothstep(-kHorizonBlur, kHorizonBlur, y);
      const Eigen::Vector4f color = (ground + skyWeight * (sky - ground)).homogeneous();
      for (const float value : color) {
        map.levels[0].push_back(
            static_cast<std::uint8_t>(std::lround(255 * std::sqrt(clamp01(value)))));
      }
    }
  }
  return map;
}

}  // namespace

void sortByStrength(std::vector<Light>& lights) {
  std::ranges::stable_sort(lights, std::greater(),
                           [](const Light& light) { return light.irradiance.sum(); });
}

Names ShaderLights::defines() const {
  const auto keyLights = std::ranges::count_if(lights, [&](const Light& light) {
    return light.irradiance.sum() > kKeyLightFraction * lights[0].irradiance.sum();
  });
  // KEY_LIGHTS is the number of lights that are shaded in full detail.
  Names names = {fmt::format("LIGHT_COUNT {}", lights.size()),
                 fmt::format("KEY_LIGHTS {}", keyLights)};
  if (std::ranges::none_of(lights, &Light::isPoint)) names.emplace_back("DISTANT_LIGHTS");
  return names;
}

void ShaderLights::apply(const Program& program, const Eigen::Matrix3f& skyFromObject) const {
  // A light's `radius` is the sine of its angular radius.
  // Each column holds one light.
  Eigen::Matrix<float, 4, kMaxLights> positions = Eigen::Matrix4f::Zero();
  Eigen::Matrix<float, 4, kMaxLights> colors = Eigen::Matrix4f::Zero();
  for (int index = 0; const Light& light : lights) {
    positions.col(index) << skyFromObject.transpose() * light.position, light.isPoint ? 1 : 0;
    colors.col(index++) << light.irradiance, light.radius;
  }
  // A position's w is 1 for a point light, and 0 for a direction. uEnvironment is the ambient map,
  // and its range is the radiance that a texel of 1 stands for.
  program.set("uLightPlace", positions);
  program.set("uLightColor", colors);
  program.set("uEnvironmentRange", {ambientRange});
  program.set("uSkyFromObject", skyFromObject);
  ambientMap->bind(textureUnitOf("uEnvironment"));
}

ShaderLights HemisphereAmbient::update(const Eigen::Vector3f& sky, const Eigen::Vector3f& ground) {
  const float range = std::max({sky.maxCoeff(), ground.maxCoeff(), 1e-6F});
  if (const std::pair colors(sky, ground); colors_ != colors) {
    map_ = uploadTexture(paintHemisphere(sky / range, ground / range), Mapping::octahedral);
    colors_ = colors;
  }
  return {.lights = {}, .ambientMap = &map_, .ambientRange = range};
}

}  // namespace feltbake
