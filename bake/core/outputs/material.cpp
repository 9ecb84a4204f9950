#include "outputs/material.hpp"

namespace feltbake {
namespace {

std::span<float> spanOf(float& value) {
  return {&value, 1};
}

std::span<float> spanOf(std::span<float> values) {
  return values;
}

}  // namespace

std::vector<MaterialConstant> materialConstants(Material& material) {
  return {
#define FIELD(group, name, count, defaultValue, ...) \
  {MaterialGroup::group, #name, spanOf(material.name), __VA_ARGS__},
#include "outputs/material_fields.def"
#undef FIELD
  };
}

std::vector<MaterialConstant> materialConstants(Material& material, MaterialGroup group) {
  std::vector<MaterialConstant> constants = materialConstants(material);
  std::erase_if(constants, [&](const MaterialConstant& c) { return c.group != group; });
  return constants;
}

}  // namespace feltbake
