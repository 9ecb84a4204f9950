#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace feltbake {

template <int Count>
using Floats = std::conditional_t<Count == 1, float, std::array<float, Count>>;

/// Every constant that a shader needs; material_fields.def describes each.
struct Material {
#define FLOATS(...) \
  { __VA_ARGS__ }
#define FIELD(group, name, count, standard, ...) Floats<count> name = FLOATS standard;
#include "outputs/material_fields.def"
#undef FIELD
#undef FLOATS

  bool operator==(const Material&) const = default;
};

enum class MaterialGroup { original, extra };

/// What a group is called wherever it goes.
struct MaterialGroupNames {
  MaterialGroup group;
  std::string_view manifest, glslStruct, uniform, define;
};

inline constexpr std::array<MaterialGroupNames, 2> kMaterialGroups = {{
    {MaterialGroup::original, "material", "Material", "uMaterial", "MATERIAL"},
    {MaterialGroup::extra, "materialExtras", "Extras", "uExtras", "EXTRAS"},
}};

struct MaterialConstant {
  MaterialGroup group;
  std::string_view name;
  std::span<float> values;
  float low, high;
  std::string_view configKey;  ///< that it copies; empty for none
  std::string_view description;
};

/// The fields of `material`, by name: all, or those of one group.
std::vector<MaterialConstant> materialConstants(Material& material);
std::vector<MaterialConstant> materialConstants(Material& material, MaterialGroup group);

}  // namespace feltbake
