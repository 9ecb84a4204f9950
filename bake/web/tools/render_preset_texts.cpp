// Renders the presets' texts, and prints them as C++ source that defines presetTexts() of
// module/images.hpp. The web module has no FreeType, and uses these images to bake the presets to
// the same bytes as the native program.
#include "artwork/pictures.hpp"
#include "export/common/pictures.hpp"
#include "job/inputs.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

/// Returns a C++ initialiser for a std::string_view of `bytes`.
std::string literalOf(ByteView bytes) {
  std::string text;
  for (const std::uint8_t byte : bytes) text += fmt::format("\\x{:02x}", byte);
  return fmt::format("{{\"{}\", {}}}", text, bytes.size());
}

/// Prints the initialiser of one PresetText.
void printRow(const Lettering& text, int width, const DrawnText& drawn) {
  const FloatImage& ink = drawn.image;
  ByteImage grey{ink.width, ink.height, 1, {}};
  // The image is planar, and its fourth plane is alpha.
  for (std::size_t i = 3 * ink.pixels(); i < ink.values.size(); ++i)
    grey.samples.push_back(static_cast<std::uint8_t>(std::lround(255 * ink.values[i])));
  fmt::print("{{{{{}, {}, {}, {}}}, {}, {{{}, {}, {}}}, {}}},\n", literalOf(asBytes(text.text)),
             text.weight, text.arcDeg, text.letterSpacing, width, drawn.shape.aspect,
             drawn.shape.capHeight, drawn.shape.rise, literalOf(pngFile(grey)));
}

ExitCode run() {
  fmt::print(
      "#include \"images.hpp\"\n\nconst std::vector<feltbake::PresetText>& feltbake::presetTexts() "
      "{{\nstatic const std::vector<PresetText> texts = {{\n");
  for (const Preset& preset : presets()) {
    ConfigBuilder builder;
    builder.applyPreset(preset.name);
    if (builder.unchecked().mapping == Mapping::mesh) continue;
    // `inputs` holds the preset's config and files, and `source` is the set of callbacks that turn
    // those files into images. Its text callback is wrapped, to print each text that it draws.
    const BakeInputs inputs = readInputs(builder.build());
    ImageSource source = inputs.source();
    source.renderText = [draw = source.renderText](const Lettering& text, const ImagePath& font,
                                                   int width) {
      DrawnText drawn = draw(text, font, width);
      printRow(text, width, drawn);
      return drawn;
    };
    // This draws every decal at the width that a bake needs. Only the printing is wanted.
    loadArtworkImages(inputs.config, *makeSurface(inputs.config), source);
  }
  fmt::print("}};\nreturn texts;\n}}\n");
  return ExitCode::success;
}

}  // namespace
}  // namespace feltbake

int main() {
  return feltbake::runProgram("render_preset_texts", feltbake::run);
}
