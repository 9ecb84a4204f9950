// Serves the embedded GLSL files, expands their includes, and generates the GLSL for the material
// and for the constants that C++ and the shaders share. The material's fields form two groups, each
// with its own GLSL struct: those of the first release, and the later extras.
//
// A tuft is a bunch of fibres that is drawn as one card.
#include "shading/shader_library.hpp"

#include "artwork/ink.hpp"
#include "base/resources.hpp"
#include "outputs/fibre_response.hpp"
#include "outputs/loft.hpp"
#include "shading/detail_levels.hpp"
#include "shading/fibre_places.hpp"
#include "shading/pile.hpp"

namespace feltbake {
namespace {

std::string typeOf(const MaterialConstant& constant) {
  return constant.values.size() == 1 ? "float" : fmt::format("vec{}", constant.values.size());
}

/// Returns the shortest GLSL literal that parses back to `value`.
std::string literalOf(float value) {
  const std::string text = fmt::format("{}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

/// Returns the GLSL constructor call for one group of the material's fields.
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

/// Returns a GLSL declaration for each of `constants`, under the comment `heading`.
std::string floatConstantsGlsl(std::string_view heading,
                               std::initializer_list<std::pair<const char*, double>> constants) {
  std::string text = fmt::format("\n// {}\n", heading);
  for (const auto& [name, value] : constants)
    text += fmt::format("const float {} = {};\n", name, literalOf(static_cast<float>(value)));
  return text;
}

/// Returns the constants that the shaders share with the C++ code.
std::string sharedConstantsGlsl() {
  std::string text = floatConstantsGlsl(
      "These constants set the levels of detail. bake/files/shading/detail_levels.hpp explains "
      "them.",
      {{"kImpostorBelowPx", kImpostorBelowPx},
       {"kStraysFullPx", kStraysFullPx},
       {"kFuzzMaxNoV", kFuzzMaxNoV},
       {"kStrayRootWidth", kStrayRootWidth},
       {"kStrayTipWidth", kStrayTipWidth},
       {"kMinBallLayers", kMinBallLayers},
       {"kMinMeshLayers", kMinMeshLayers},
       {"kLayersPerSkipped", kLayersPerSkipped},
       {"kMaxRibbonBlurMm", kMaxRibbonBlurMm},
       {"kMaxFibreGrowth", kMaxFibreGrowth},
       {"kHazeMinScaleHeightMm", kHazeMinScaleHeightMm},
       {"kHazePerLoftHeight", kHazePerLoftHeight},
       {"kHazeMaxScaleHeightMm", kHazeMaxScaleHeightMm},
       {"kHazeBaseMm", kHazeBaseMm},
       {"kHazeScaleHeights", kHazeScaleHeights},
       {"kTennisRadiusMm", Material().radiusMm}});
  text += floatConstantsGlsl(
      "Loose fibres respond to the finish by these values. bake/core/outputs/fibre_response.hpp "
      "explains them.",
      // A "MissesInk" value is the fraction of fibres that a print leaves without ink. "PerFluff"
      // is the relative gain in the number of strays on fully fluffed felt, and "PerWater" is the
      // fraction that soaking flattens. A "FollowsVigour" value is the exponent on the vigour, the
      // local factor on fibre height.
      {{"kLoftMissesInk", kLoftMissesInk},
       {"kStrayPerFluff", kStrayPerFluff},
       {"kStrayPerWater", kStrayPerWater},
       {"kStrayMissesInk", kStrayMissesInk},
       {"kStrayFollowsVigour", kStrayFollowsVigour},
       {"kCrossingFollowsVigour", kCrossingFollowsVigour}});
  text += floatConstantsGlsl(
      "Each linear channel c of an image is printed as kDarkestInk + kInkRange * c.",
      {{"kDarkestInk", kDarkestInk}, {"kInkRange", kInkRange}});
  text += floatConstantsGlsl(
      "A fibre's width is stored as a multiple of the first value, and its lint rank runs from 0 "
      "to "
      "the second.",
      {{"kLoftWidthStepMm", kLoftWidthStepMm}, {"kNeverLint", kNeverLint}});
  return text + fmt::format(
                    "\n// A tuft of long pile takes this many points of a triangle strip.\n"
                    "const int kTuftPoints = {};\n",
                    kTuftPoints);
}

/// Appends `source` to `out` with its includes expanded. A file that is included twice is expanded
/// twice, inside an include guard, because the first #include may be inside an inactive #ifdef.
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
    // The programs generate this file, so they are correct even if the copy in shaders/ is stale.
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
      "// `feltbake schema glsl` generates this file from the C++ definitions. Do not edit it.\n";
  Material defaults;
  for (const MaterialGroupNames& names : kMaterialGroups) {
    std::string fields;
    for (const MaterialConstant& constant : materialConstants(defaults, names.group))
      fields += fmt::format("  {} {};\n", typeOf(constant), constant.name);
    if (fields.empty()) continue;
    text += fmt::format(
        "\n// This struct mirrors the manifest's `{0}`. bake/core/outputs/material_fields.def "
        "explains each field.\nstruct {1} {{\n{4}}};\n"
        "#ifdef {3}\nconst {1} {2} = {3};\n",
        names.manifest, names.glslStruct, names.uniform, names.define, fields);
    // Without its define, the first release's group of fields is a uniform. A later group falls
    // back to its default values, so that older hosts, which do not set it, still work.
    text +=
        names.group == MaterialGroup::original
            ? fmt::format("#else\nuniform {} {};\n", names.glslStruct, names.uniform)
            : fmt::format(
                  "#elif defined(UNIFORM_{2})\nuniform {0} {1};\n#else\nconst {0} {1} = {3};\n",
                  names.glslStruct, names.uniform, names.define, constructorOf(defaults, names));
    text += "#endif\n";
  }
  return text + sharedConstantsGlsl();
}

Names materialDefines(const Material& material) {
  Names defines;
  for (const MaterialGroupNames& names : kMaterialGroups)
    defines.push_back(fmt::format("{} {}", names.define, constructorOf(material, names)));
  return defines;
}

}  // namespace feltbake
