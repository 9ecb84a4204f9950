// Writes manifest.json, which lists a bake's files and shading constants.
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "format/block_map.hpp"
#include "format/manifest.hpp"

namespace feltbake {
namespace {

Json toJson(const FileEntry& file) {
  return {{"path", file.path}, {"bytes", file.bytes}, {"sha256", file.sha256}};
}

Json toJson(Material material, MaterialGroup group) {
  Json json = Json::object();
  for (const MaterialConstant& constant : materialConstants(material, group)) {
    Json values;
    for (const float value : constant.values) values.push_back(shortestDouble(value));
    json[std::string(constant.name)] = values.size() == 1 ? values[0] : values;
  }
  return json;
}

Json toJson(const MapInfo& map, const TextureEntry& entry, Mapping mapping) {
  const FormatInfo& format = infoOf(entry.shape.format);
  Json files = Json::object();
  for (const auto& [kind, file] : entry.files) {
    Json& listed = files[nameOf(kind)] = toJson(file);
    if (isBlockCompressed(kind)) listed["format"] = blockFormatOf(map.id, kind).name;
    if (isPacked(kind)) {
      // Readers decode the integers as scale * stored + bias. `pngPacking` also applies to ASTC and
      // BC.
      listed["scale"] = entry.pngPacking.scale;
      listed["bias"] = entry.pngPacking.bias;
    }
  }
  return {
      {"description", map.description},
      {"width", entry.shape.width},
      {"height", entry.shape.height},
      {"layers", entry.shape.layers},
      {"levels", entry.shape.levels()},
      {"format", format.name},
      {"colorSpace", entry.shape.format == PixelFormat::rgba8Srgb ? "srgb" : "linear"},
      {"unit", map.unit},
      {"channels", Names(map.channels.begin(), map.channels.begin() + format.channels)},
      {"mapping", nameOf(mapping)},
      {"wrap",
       {{"u", wrapsHorizontally(mapping) ? "repeat" : "clamp"},
        {"v", mapping == Mapping::tile ? "repeat" : "clamp"}}},
      {"filter", {{"mag", "linear"}, {"min", "linear"}, {"mip", "linear"}}},
      {"files", files},
  };
}

double roundToMillionths(double value) {
  return std::floor(value * 1e6 + 0.5) / 1e6;
}

}  // namespace

std::vector<FileEntry*> filesOf(Manifest& manifest) {
  std::vector<FileEntry*> files;
  for (auto& [id, texture] : manifest.textures) {
    for (auto& [format, file] : texture.files) files.push_back(&file);
  }
  files.push_back(&manifest.strays);
  if (manifest.loft) files.push_back(&*manifest.loft);
  if (manifest.mesh) files.push_back(&*manifest.mesh);
  for (FileEntry& input : manifest.inputs) files.push_back(&input);
  return files;
}

std::vector<FileEntry> listFiles(Manifest manifest) {
  std::vector<FileEntry> files;
  for (const FileEntry* file : filesOf(manifest)) files.push_back(*file);
  return files;
}

Json describeBake(const Manifest& manifest) {
  Json centreline = Json::array();
  for (const Vector3d& point : manifest.centreline) {
    centreline.push_back(
        {roundToMillionths(point.x()), roundToMillionths(point.y()), roundToMillionths(point.z())});
  }
  return {
      {"generator", manifest.generator},
      {"config", Json::parse(manifest.config)},
      // The `original` constants are those of the first release, and the `extra` ones came later.
      {"material", toJson(manifest.material, MaterialGroup::original)},
      {"materialExtras", toJson(manifest.material, MaterialGroup::extra)},
      {"seam",
       {{"lengthMm", roundToMillionths(manifest.seamLengthMm)}, {"centreline", centreline}}},
  };
}

std::string formatManifest(const Manifest& manifest) {
  Json inputs = Json::array();
  for (const FileEntry& input : manifest.inputs) inputs.push_back(toJson(input));
  Json strays = toJson(manifest.strays);
  strays["count"] = manifest.strayCount;
  Json textures;
  for (const auto& [id, entry] : manifest.textures) {
    const MapInfo& map = infoOf(id);
    if (entry.files.empty()) continue;
    textures[std::string(map.name)] = toJson(map, entry, mappingOf(id, manifest.mapping));
  }
  Json json = {{"formatVersion", kFormatVersion}};
  json.update(describeBake(manifest));
  // The seam's centreline is long, so it is moved after the files.
  const Json seam = json["seam"];
  json.erase("seam");
  json.update({{"textures", textures}, {"strays", strays}, {"inputs", inputs}, {"seam", seam}});
  if (!manifest.configSha256.empty()) json["configSha256"] = manifest.configSha256;
  if (manifest.loft) {
    json["loft"] = toJson(*manifest.loft);
    json["loft"]["count"] = manifest.loftCount;
  }
  // `leftOut` holds the maps that --maps excluded.
  for (const MapId id : manifest.leftOut) json["leftOut"].push_back(infoOf(id).name);
  if (manifest.mesh) json["mesh"] = toJson(*manifest.mesh);
  // `sources` identifies the model's original files, whereas `inputs` are the copies of images,
  // fonts and the model that the bake contains.
  for (const SourceEntry& source : manifest.sources)
    json["sources"].push_back({{"bytes", source.bytes}, {"sha256", source.sha256}});
  return formatJson(json);
}

}  // namespace feltbake
