#include "shading/shader_library.hpp"

#include "base/resources.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

std::string typeOf(const MaterialConstant& constant) {
  return constant.values.size() == 1 ? "float" : fmt::format("vec{}", constant.values.size());
}

/// With the fewest digits that give the same float.
std::string literalOf(float value) {
  const std::string text = fmt::format("{}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string constructorOf(Material material, const MaterialGroupNames& names) {
  Names fields;
  for (const MaterialConstant& constant : materialConstants(material, names.group)) {
    Names numbers;
    for (const float value : constant.values) numbers.push_back(literalOf(value));
    fields.push_back(numbers.size() == 1 ? numbers[0]
                                         : fmt::format("{}({})", typeOf(constant), join(numbers)));
  }
  return fields.empty() ? "" : fmt::format("{}({})", names.glslStruct, join(fields));
}

std::string detailLevelsGlsl() {
  const std::initializer_list<std::pair<const char*, float>> constants = {
      {"kImpostorBelowPx", kImpostorBelowPx},
      {"kStraysWholePx", kStraysWholePx},
      {"kFuzzGoneNoV", kFuzzGoneNoV},
      {"kStrayRootWidth", kStrayRootWidth},
      {"kStrayTipWidth", kStrayTipWidth},
      {"kMinBallLayers", kMinBallLayers},
      {"kMinMeshLayers", kMinMeshLayers},
      {"kLayersPerSkipped", kLayersPerSkipped},
      {"kRibbonsSmearedMm", kRibbonsSmearedMm},
      {"kMaxFibreGrowth", kMaxFibreGrowth},
      {"kHazeLeastMm", kHazeLeastMm},
      {"kHazePerLoftHeight", kHazePerLoftHeight},
      {"kHazeMostMm", kHazeMostMm},
      {"kHazeBaseMm", kHazeBaseMm},
      {"kHazeScaleHeights", kHazeScaleHeights},
      {"kTennisRadiusMm", Material().radiusMm}};
  std::string text = "\n// Levels of detail, which detail_levels.hpp explains.\n";
  for (const auto& [name, value] : constants)
    text += fmt::format("const float {} = {};\n", name, literalOf(value));
  return text;
}

/// Guards, rather than leaving out repeats, because an #include may stand inside an #ifdef.
void expand(std::string_view source, std::string& out) {
  constexpr std::string_view kInclude = "#include \"";
  for (const std::string& line : split(source, '\n')) {
    if (!line.starts_with(kInclude)) {
      out += line + '\n';
      continue;
    }
    const std::string name = line.substr(kInclude.size(), line.rfind('"') - kInclude.size());
    out +=
        fmt::format("#ifndef INCLUDED_{0}\n#define INCLUDED_{0}\n", name.substr(0, name.find('.')));
    expand(shaderFile(name), out);
    out += "#endif\n";
  }
}

}  // namespace

const std::map<std::string, std::string>& shaderFiles() {
  static const auto files = [] {
    std::map<std::string, std::string> all;
    for (const Resource& file : shaderResources())
      all.emplace(file.path.substr(file.path.rfind('/') + 1), file.content);
    // The copy in shaders/ is for those who take that folder; the programs never wait on it.
    all["material_fields.glsl"] = materialGlsl();
    return all;
  }();
  return files;
}

const std::string& shaderFile(const std::string& name) {
  const auto found = shaderFiles().find(name);
  if (found == shaderFiles().end()) throw inputError("{} is not built into this program", name);
  return found->second;
}

std::string expandShader(std::string_view source, const Names& defines) {
  const std::size_t body = source.find('\n') + 1;
  std::string text(source.substr(0, body));
  for (const std::string& define : defines) text += "#define " + define + '\n';
  expand(source.substr(body), text);
  return text;
}

std::string materialGlsl() {
  std::string text =
      "// Written by `feltbake schema glsl`, from bake/core/outputs/material_fields.def.\n";
  Material standard;
  for (const MaterialGroupNames& names : kMaterialGroups) {
    std::string fields;
    for (const MaterialConstant& constant : materialConstants(standard, names.group))
      fields += fmt::format("  {} {};\n", typeOf(constant), constant.name);
    if (fields.empty()) continue;
    text += fmt::format(
        "\n// The manifest's `{0}`, field for field.\nstruct {1} {{\n{4}}};\n"
        "#ifdef {3}\nconst {1} {2} = {3};\n",
        names.manifest, names.glslStruct, names.uniform, names.define, fields);
    text +=
        names.group == MaterialGroup::original
            ? fmt::format("#else\nuniform {} {};\n", names.glslStruct, names.uniform)
            : fmt::format(
                  "#elif defined(UNIFORM_{2})\nuniform {0} {1};\n#else\nconst {0} {1} = {3};\n",
                  names.glslStruct, names.uniform, names.define, constructorOf(standard, names));
    text += "#endif\n";
  }
  return text + detailLevelsGlsl();
}

Names materialDefines(const Material& material) {
  Names defines;
  for (const MaterialGroupNames& names : kMaterialGroups)
    defines.push_back(fmt::format("{} {}", names.define, constructorOf(material, names)));
  return defines;
}

}  // namespace feltbake
