#include "scene/settings.hpp"

#include <charconv>

#include "base/portable_math.hpp"
#include "contents/catalog.hpp"

namespace feltbake {

Names debugViews() {
  Names names;
  for (const MapInfo& map : mapCatalog()) names.emplace_back(map.name);
  names.insert(names.end(), kTerms.begin(), kTerms.end());
  return names;
}

std::optional<SrgbColor> parseColor(const std::string& text) {
  if (text == "black") return SrgbColor{0, 0, 0};
  if (text == "white") return SrgbColor{1, 1, 1};
  if (text == "grey" || text == "gray") return parseHexColor("#808080");
  const Names parts = split(text, ',');
  if (parts.size() != 3) return parseHexColor(text.starts_with('#') ? text : "#" + text);
  SrgbColor color{};
  for (int c = 0; c < 3; ++c) {
    const char* end = parts[c].data() + parts[c].size();
    const auto parsed = std::from_chars(parts[c].data(), end, color[c]);
    if (parsed.ec != std::errc() || parsed.ptr != end || color[c] != clamp01(color[c]))
      return std::nullopt;
  }
  return color;
}

Eigen::Quaternionf rotationOf(const Eigen::Vector3f& degrees) {
  const Eigen::Vector3f radians = degrees * kRadiansPerDegree;
  return Eigen::AngleAxisf(radians.z(), Eigen::Vector3f::UnitZ()) *
         Eigen::AngleAxisf(radians.y(), Eigen::Vector3f::UnitY()) *
         Eigen::AngleAxisf(radians.x(), Eigen::Vector3f::UnitX());
}

}  // namespace feltbake
