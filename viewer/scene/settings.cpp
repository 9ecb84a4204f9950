#include "scene/settings.hpp"

#include "base/portable_math.hpp"
#include "contents/catalog.hpp"

namespace feltbake {

float apertureMmOf(const Settings& settings) {
  return settings.apertureMm.value_or(1);
}

ToneMap toneMapOf(const Settings& settings) {
  return settings.toneMap.value_or(ToneMap::neutral);
}

Names debugViews() {
  Names names;
  for (const MapInfo& map : mapCatalog()) names.emplace_back(map.name);
  names.insert(names.end(), kTerms.begin(), kTerms.end());
  return names;
}

Eigen::Quaternionf rotationOf(const Eigen::Vector3f& degrees) {
  const Eigen::Vector3f radians = degrees * kRadiansPerDegree;
  return Eigen::AngleAxisf(radians.z(), Eigen::Vector3f::UnitZ()) *
         Eigen::AngleAxisf(radians.y(), Eigen::Vector3f::UnitY()) *
         Eigen::AngleAxisf(radians.x(), Eigen::Vector3f::UnitX());
}

}  // namespace feltbake
