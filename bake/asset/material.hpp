#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace feltbake {

/// Every constant that a shader needs. The manifest's `material` and the GLSL struct `Material`
/// use these names; materialConstants() describes each.
struct Material {
  float radiusMm = 0;
  std::array<float, 2> mapSizeMm{};
  std::array<float, 2> heightRangeMm{};
  std::array<float, 2> panelTurn{};
  float napTileMm = 0;
  float napHeightMm = 0;
  float napSink = 0;
  float napUpright = 0;
  std::array<float, 2> napMeanLight{};
  float layStrength = 0;
  float layFollowMm = 0;
  std::array<float, 3> feltColor{};
  float depthTint = 0;
  float fluorescence = 0;
  float diffuseRoughness = 0;
  float fibreScatter = 0;
  float highlight = 0;
  float highlightExponent = 0;
  float sheen = 0;
  float sheenRoughness = 0;
  std::array<float, 4> sheenAlbedo{};
  float looseFibres = 0;
  float wetness = 0;
};

struct MaterialConstant {
  std::string_view name;
  std::span<float> values;
  float low, high;
  std::string_view description;
};

/// The fields of `material`, by name.
std::vector<MaterialConstant> materialConstants(Material& material);

}  // namespace feltbake
