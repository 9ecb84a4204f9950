// Reads the MTL material files of an OBJ model. Kd is the diffuse colour, Pr the roughness, Ns the
// specular exponent, Ke the emission, d the opacity and Tr the transparency.
#include "models/formats/mtl.hpp"

#include "models/formats/model_builder.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

/// Removes up to `maxCount` numbers from the start of `line`, and returns them.
std::vector<float> takeNumbers(std::string_view& line, std::size_t maxCount) {
  std::vector<float> numbers;
  for (std::string_view rest = line; numbers.size() < maxCount; line = rest) {
    const std::optional<double> number = numberOf(takeWord(rest));
    // kFar is the largest float.
    if (!number || !(std::abs(*number) < meshing::kFar)) break;
    numbers.push_back(static_cast<float>(*number));
  }
  return numbers;
}

/// Parses the arguments of `map_Kd`: any options, followed by the image's file name.
void readColorMap(std::string_view line, MtlMaterial& to) {
  static const Names kOneWordOptions = {"-blendu",  "-blendv", "-bm",   "-boost",     "-cc",
                                        "-imfchan", "-texres", "-type", "-colorspace"};
  for (;;) {
    std::string_view rest = line;
    const std::string option = lowerCase(takeWord(rest));
    // -s scales the UVs and -o offsets them. -mm sets the base and gain of the values, and -t adds
    // turbulence.
    if (option == "-s" || option == "-o") {
      Vector2f& value = option == "-s" ? to.uvScale : to.uvOffset;
      const std::vector<float> numbers = takeNumbers(rest, /*maxCount=*/3);
      if (!numbers.empty()) value.x() = numbers[0];
      if (numbers.size() > 1) value.y() = numbers[1];
    } else if (option == "-clamp") {
      if (isKeyword(takeWord(rest), "on")) to.material.wrap.fill(ImageWrap::clamp);
    } else if (option == "-mm" || option == "-t") {
      const std::vector<float> numbers = takeNumbers(rest, /*maxCount=*/3);
      const bool changesNothing = option == "-mm" ? numbers == std::vector<float>{0, 1}
                                                  : numbers == std::vector<float>(numbers.size());
      // `leftOut` lists the unsupported features, which are reported to the user.
      if (!changesNothing) to.leftOut.push_back("the texture option " + option);
    } else if (contains(kOneWordOptions, option)) {
      takeWord(rest);
    } else {
      break;
    }
    line = rest;
  }
  to.imageName = nameIn(line);
}

/// Returns the name of the feature that an unsupported statement provides, or null if the statement
/// has no visible effect.
const char* unsupportedFeatureOf(const std::string& keyword, const std::vector<float>& numbers) {
  const bool isAboveZero = std::ranges::any_of(numbers, [](float n) { return n > 0; });
  const bool isBelowOne = numbers.size() == 1 && numbers[0] < 1;
  if (contains({"map_bump", "bump", "norm", "map_kn", "disp"}, keyword)) return "normal maps";
  if (keyword == "map_d" || (keyword == "d" && isBelowOne) ||
      (keyword == "tr" && isAboveZero && isBelowOne))
    return "transparency";
  if (keyword == "map_ke" || (keyword == "ke" && isAboveZero)) return "emission";
  if (keyword.starts_with("map_") || keyword == "refl") return "textures other than base colour";
  return nullptr;
}

}  // namespace

std::string nameIn(std::string_view line) {
  line = trimSpaces(line);
  const bool isQuoted =
      line.size() >= 2 && line.front() == '"' && line.find('"', 1) == line.size() - 1;
  return std::string(isQuoted ? line.substr(1, line.size() - 2) : line);
}

void readMtl(ByteView file, MtlLibrary& library, Sources& sources) {
  std::string storage;
  MtlMaterial* current = nullptr;
  bool hasRoughness = false;
  for (std::string_view text = textOf(file, storage); !text.empty();) {
    std::string_view line = takeLine(text);
    const std::string keyword = lowerCase(takeWord(line));
    if (keyword == "newmtl") {
      // ColorSource::plain, below, means a constant colour, with no image or vertex colours.
      constexpr float kDefaultGrey = 0.6F;
      const std::string name = nameIn(line);
      current = &(library[name] = {});
      current->material = {.name = name,
                           .color = {kDefaultGrey, kDefaultGrey, kDefaultGrey},
                           .source = ColorSource::plain};
      hasRoughness = false;
    }
    if (current == nullptr) continue;
    if (keyword == "map_kd") {
      readColorMap(line, *current);
      continue;
    }
    ModelMaterial& material = current->material;
    const std::vector<float> numbers = takeNumbers(line, /*maxCount=*/3);
    if (keyword == "kd" && numbers.size() % 2 == 1) {  // A single number means a grey.
      material.color = {clamp01(numbers[0]), clamp01(numbers[numbers.size() / 2]),
                        clamp01(numbers.back())};
    } else if (keyword == "kd") {
      sources.note(fmt::format("The colour of \"{}\" is not three numbers, so it is left out.",
                               material.name));
    } else if (keyword == "pr" && !numbers.empty()) {
      material.roughness = clamp01(numbers[0]);
      hasRoughness = true;
    } else if (keyword == "ns" && !numbers.empty() && !hasRoughness) {
      material.roughness = roughnessOfShininess(numbers[0]);
    } else if (const char* feature = unsupportedFeatureOf(keyword, numbers)) {
      current->leftOut.emplace_back(feature);
    }
  }
}

}  // namespace feltbake::importing
