// `feltbake info`: prints a summary of a bake and a table of its maps. The mapping says what was
// baked: a ball, a tile or a model.
#include "cli/commands.hpp"
#include "format/bake_folder.hpp"
#include "surface/surface.hpp"

namespace feltbake {

ExitCode infoCommand(const std::string& bake) {
  const Manifest manifest = openBake(bake).manifest;
  fmt::print("{}: format {}, from {}\n", bake, kFormatVersion, manifest.generator);
  // A surface's `facts` are its fixed properties. The summary reads like "a ball of radius 33.4
  // mm".
  fmt::print("{}: {}", nameOf(manifest.mapping), surfaceOf(openBake(bake))->facts.summary);
  if (manifest.seamLengthMm > 0 || manifest.strayCount > 0)
    fmt::print(", with {:.1f} mm of seam and {} stray fibres", manifest.seamLengthMm,
               manifest.strayCount);
  fmt::print("\n");
  constexpr std::string_view kRowFormat = "{:<16}{:<14}{:<16}{:<8}{}\n";
  fmt::print("\n");
  fmt::print(kRowFormat, "map", "size", "format", "levels", "files");
  for (const auto& [id, texture] : manifest.textures) {
    if (texture.files.empty()) continue;
    const TextureShape& shape = texture.shape;
    std::string size = fmt::format("{}x{}", shape.width, shape.height);
    if (shape.layers > 1) size += fmt::format("x{}", shape.layers);
    Names files;
    for (const auto& [format, file] : texture.files)
      files.push_back(nameOf(format) + " " + describeBytes(file.bytes));
    fmt::print(kRowFormat, infoOf(id).name, size, infoOf(shape.format).name, shape.levels(),
               join(files));
  }
  // `inputs` are the bake's own copies of the user's images, fonts and model.
  for (const FileEntry& input : manifest.inputs) fmt::print("source image: {}\n", input.path);
  return ExitCode::success;
}

}  // namespace feltbake
