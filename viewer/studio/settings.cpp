// Resolves the defaults of feltview's settings, and converts the settings for the runtime. A set-up
// is a built-in lighting arrangement, and Settings::has() says whether an effect is switched on.
#include "studio/settings.hpp"

#include "base/portable_math.hpp"
#include "outputs/catalog.hpp"

namespace feltbake {

float apertureMmOf(const Settings& settings) {
  constexpr float kHighQualityApertureMm = 5.5F;
  constexpr float kStandardApertureMm = 1;
  return settings.apertureMm.value_or(settings.quality == Quality::high ? kHighQualityApertureMm
                                                                        : kStandardApertureMm);
}

ToneMap toneMapOf(const Settings& settings) {
  const LightSettings& light = settings.light;
  // Under the product set-up's own lights, nothing is brighter than white, and any tone curve would
  // shift the felt's colour.
  if (light.setUp == SetUp::product && light.environment.empty() && light.lights.empty() &&
      !light.ambient)
    return settings.toneMap.value_or(ToneMap::none);
  // These two set-ups are meant for comparisons with other renderers.
  const bool isCalibrated = light.setUp == SetUp::validation || light.setUp == SetUp::furnace;
  return settings.toneMap.value_or(isCalibrated ? ToneMap::neutral : ToneMap::film);
}

DetailOptions detailOptionsOf(const Settings& settings) {
  return {.quality = settings.quality,
          .mode = settings.mode,
          .shells = settings.shells,
          .layers = settings.layers,
          .allowsStrays = settings.has("strays"),
          .allowsLoft = settings.has("loft"),
          .spinRad = static_cast<float>(std::abs(settings.spinDegPerSecond) *
                                        settings.shutterSeconds * kRadiansPerDegree)};
}

Names debugViews() {
  Names names;
  for (const MapInfo& map : mapCatalog()) names.emplace_back(map.name);
  // kTerms names the shading terms, such as "diffuse" and "sheen".
  names.insert(names.end(), kTerms.begin(), kTerms.end());
  return names;
}

Eigen::Quaternionf rotationOf(const Eigen::Vector3f& degrees) {
  const Eigen::Vector3f radians = degrees * kRadiansPerDegree;
  return Eigen::AngleAxisf(radians.z(), Eigen::Vector3f::UnitZ()) *
         Eigen::AngleAxisf(radians.y(), Eigen::Vector3f::UnitY()) *
         Eigen::AngleAxisf(radians.x(), Eigen::Vector3f::UnitX());
}

Eigen::Vector3f eulerDegreesOf(const Eigen::Quaternionf& rotation) {
  const Eigen::Matrix3f matrix = rotation.toRotationMatrix();
  const float aboutZ = std::atan2(matrix(1, 0), matrix(0, 0));
  // The other two angles come from what is left, which stays accurate near gimbal lock.
  const Eigen::Matrix3f rest = Eigen::AngleAxisf(-aboutZ, Eigen::Vector3f::UnitZ()) * matrix;
  return Eigen::Vector3f(std::atan2(-rest(1, 2), rest(1, 1)), std::atan2(-rest(2, 0), rest(0, 0)),
                         aboutZ) /
         kRadiansPerDegree;
}

}  // namespace feltbake
