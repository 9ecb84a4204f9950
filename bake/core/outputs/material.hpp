#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace feltbake {

/// A plain float if `Count` is 1, and otherwise an array.
template <int Count>
using Floats = std::conditional_t<Count == 1, float, std::array<float, Count>>;

/// The constants that the shaders need. material_fields.def lists and describes the fields.
struct Material {
#define FLOATS(...) \
  { __VA_ARGS__ }
#define FIELD(group, name, count, defaultValue, ...) Floats<count> name = FLOATS defaultValue;
#include "outputs/material_fields.def"
#undef FIELD
#undef FLOATS

  bool operator==(const Material&) const = default;
};

/// The GLSL struct that a constant belongs to. `original` holds the first release's constants.
enum class MaterialGroup { original, extra };

/// A group's names as a manifest key, a GLSL struct, a uniform and a preprocessor define.
struct MaterialGroupNames {
  MaterialGroup group;
  std::string_view manifest, glslStruct, uniform, define;
};

inline constexpr std::array<MaterialGroupNames, 2> kMaterialGroups = {{
    {MaterialGroup::original, "material", "Material", "uMaterial", "MATERIAL"},
    {MaterialGroup::extra, "materialExtras", "Extras", "uExtras", "EXTRAS"},
}};

/// A reference to one field of a Material, with its metadata.
struct MaterialConstant {
  MaterialGroup group;
  std::string_view name;
  std::span<float> values;
  float low, high;             ///< The valid range.
  std::string_view configKey;  ///< The config key that the constant copies, or empty.
  std::string_view description;
};

/// Returns references to all the fields of `material`, or to the fields of one group.
std::vector<MaterialConstant> materialConstants(Material& material);
std::vector<MaterialConstant> materialConstants(Material& material, MaterialGroup group);

}  // namespace feltbake
