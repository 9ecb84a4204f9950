// `feltbake info`: prints a summary of a bake and a table of its maps. The mapping says what was
// baked: a ball, a tile or a model.
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "format/bake_folder.hpp"
#include "surface/mesh/draw_mesh.hpp"
#include "surface/surface.hpp"

namespace feltbake {
namespace {

void printInfoText(const std::string& path, const Bake& bake) {
  const Manifest& manifest = bake.manifest;
  fmt::print("{}: format {}, from {}\n", path, kFormatVersion, manifest.generator);
  // A surface's `facts` are its fixed properties. The summary reads like "a ball of radius 33.4
  // mm".
  fmt::print("{}: {}", nameOf(manifest.mapping), surfaceOf(bake)->facts.summary);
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
    Names files;
    for (const auto& [format, file] : texture.files)
      files.push_back(nameOf(format) + " " + describeBytes(file.bytes));
    fmt::print(kRowFormat, infoOf(id).name, describeSize(shape), infoOf(shape.format).name,
               shape.levels(), join(files));
  }
  // `inputs` are the bake's own copies of the user's images, fonts and model.
  for (const FileEntry& input : manifest.inputs) fmt::print("source image: {}\n", input.path);
}

Json mapsAsJson(const Manifest& manifest) {
  Json maps = Json::object();
  for (const auto& [id, texture] : manifest.textures) {
    if (texture.files.empty()) continue;
    const TextureShape& shape = texture.shape;
    Json fileBytes;
    for (const auto& [format, file] : texture.files) fileBytes[nameOf(format)] = file.bytes;
    maps[std::string(infoOf(id).name)] = {
        {"width", shape.width},     {"height", shape.height},
        {"layers", shape.layers},   {"format", infoOf(shape.format).name},
        {"levels", shape.levels()}, {"fileBytes", fileBytes}};
  }
  return maps;
}

void printInfoJson(const std::string& path, const Bake& bake) {
  const Manifest& manifest = bake.manifest;
  std::uint64_t bytes = fs::file_size(manifestPathOf(path));
  for (const FileEntry& file : listFiles(manifest)) bytes += file.bytes;
  Json info = {{"status", "ok"},
               {"formatVersion", kFormatVersion},
               {"generator", manifest.generator},
               {"mapping", nameOf(manifest.mapping)},
               {"bytes", bytes}};
  if (manifest.mesh) info["triangles"] = loadMesh(bake)->triangles.size();
  info.update({{"seamLengthMm", manifest.seamLengthMm},
               {"strayFibres", manifest.strayCount},
               {"loftFibres", manifest.loftCount},
               {"maps", mapsAsJson(manifest)},
               {"files", filesAsJson(manifest)}});
  fmt::print("{}", formatJson(info));
}

}  // namespace

std::string describeSize(const TextureShape& shape) {
  const std::string size = fmt::format("{}x{}", shape.width, shape.height);
  return shape.layers > 1 ? fmt::format("{}x{}", size, shape.layers) : size;
}

Json filesAsJson(const Manifest& manifest) {
  Json files = Json::array();
  for (const FileEntry& file : listFiles(manifest))
    files.push_back({{"path", file.path}, {"bytes", file.bytes}, {"sha256", file.sha256}});
  return files;
}

ExitCode infoCommand(const InfoOptions& options) {
  (options.json ? printInfoJson : printInfoText)(options.bake, openBake(options.bake));
  return ExitCode::success;
}

}  // namespace feltbake
