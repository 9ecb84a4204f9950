#include "asset/bake_folder.hpp"
#include "cli/commands.hpp"

namespace feltbake {

ExitCode infoCommand(const std::string& bake) {
  const Manifest manifest = openBake(bake).manifest;
  const Material& material = manifest.material;
  fmt::print("{}: format {}, from {}\n", bake, kFormatVersion, manifest.generator);
  if (manifest.mapping == Mapping::tile) {
    fmt::print("tile: a swatch {} mm square\n", material.mapSizeMm[0]);
  } else {
    fmt::print("{}: a ball of radius {} mm, with {:.1f} mm of seam and {} stray fibres\n",
               mappingNames()[static_cast<int>(manifest.mapping)], material.radiusMm,
               manifest.seamLengthMm, manifest.strayCount);
  }
  constexpr std::string_view kRow = "{:<16}{:<14}{:<16}{:<8}{}\n";
  fmt::print("\n");
  fmt::print(kRow, "map", "size", "format", "levels", "files");
  for (const auto& [id, texture] : manifest.textures) {
    const TextureShape& shape = texture.shape;
    std::string size = fmt::format("{}x{}", shape.width, shape.height);
    if (shape.layers > 1) size += fmt::format("x{}", shape.layers);
    Names files;
    for (const auto& [format, file] : texture.files)
      files.push_back(format + " " + describeBytes(file.bytes));
    fmt::print(kRow, infoOf(id).name, size, infoOf(shape.format).name, shape.levels(), join(files));
  }
  for (const FileEntry& input : manifest.inputs) fmt::print("source image: {}\n", input.path);
  return ExitCode::success;
}

}  // namespace feltbake
