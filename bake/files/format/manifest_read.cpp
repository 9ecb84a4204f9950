// Parses and validates manifest.json, which lists a bake's files and shading constants.
//
// The nap is the felt's dense layer of matted fibres, of which one square tile repeats over the
// surface. The `napLayers` map is that tile, as a texture array.
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "base/json.hpp"
#include "base/limits.hpp"
#include "format/block_map.hpp"
#include "format/manifest.hpp"
#include "system/files.hpp"

namespace feltbake {
namespace {

/// A JSON value and its dotted path, which every error message includes.
struct Field {
  const Json& json;
  std::string path;

  [[nodiscard]] Error mustBe(std::string_view wanted) const {
    return inputError("{} is {}; it must be {}", path, quoteJson(json), wanted);
  }

  [[nodiscard]] Field operator[](std::string_view key) const {
    if (!json.is_object()) throw mustBe("an object");
    const std::string inner = path.empty() ? std::string(key) : fmt::format("{}.{}", path, key);
    const auto found = json.find(std::string(key));
    if (found == json.end()) throw inputError("{} is missing", inner);
    return {*found, inner};
  }

  [[nodiscard]] bool has(std::string_view key) const {
    if (!json.is_object()) throw mustBe("an object");
    return json.contains(std::string(key));
  }

  [[nodiscard]] std::vector<Field> items() const {
    if (!json.is_array()) throw mustBe("a list");
    std::vector<Field> all;
    for (const Json& item : json) all.push_back({item, fmt::format("{}.{}", path, all.size())});
    return all;
  }

  /// Returns the value, which must be from `low` to `high` inclusive. Equal bounds require that
  /// exact value.
  [[nodiscard]] double number(double low, double high) const {
    if (json.is_number() && json.get<double>() >= low && json.get<double>() <= high) return json;
    throw mustBe(low == high ? fmt::format("{}", low) : fmt::format("from {} to {}", low, high));
  }

  [[nodiscard]] std::int64_t integer(std::int64_t low, std::int64_t high) const {
    const double value = number(static_cast<double>(low), static_cast<double>(high));
    if (value != std::floor(value)) throw mustBe("a whole number");
    return static_cast<std::int64_t>(value);
  }

  [[nodiscard]] std::vector<double> numbers(std::size_t count, double low, double high) const {
    if (count == 1) return {number(low, high)};
    if (items().size() != count) throw mustBe(fmt::format("a list of {} numbers", count));
    std::vector<double> values;
    for (const Field& item : items()) values.push_back(item.number(low, high));
    return values;
  }

  [[nodiscard]] std::string text() const {
    if (!json.is_string()) throw mustBe("a string");
    return json;
  }

  void require(std::string_view wanted) const {
    if (text() != wanted) throw mustBe(fmt::format("\"{}\"", wanted));
  }
};

std::string readHash(const Field& field) {
  std::string hash = field.text();
  if (hash.size() != 64 || hash.find_first_not_of("0123456789abcdef") != std::string::npos)
    throw field.mustBe("64 hexadecimal digits");
  return hash;
}

SourceEntry readSizeAndHash(const Field& field) {
  return {static_cast<std::uint64_t>(field["bytes"].integer(0, limits::kBakeFileBytes)),
          readHash(field["sha256"])};
}

FileEntry readFileEntry(const Field& field) {
  const std::string path = field["path"].text();
  if (!staysInside(path)) throw field["path"].mustBe("a relative path inside the bake's folder");
  const SourceEntry content = readSizeAndHash(field);
  return {path, content.bytes, content.sha256};
}

TextureEntry readTexture(const Field& field, const MapInfo& map, Mapping mapping) {
  // `napLayers` is the nap's tile, and the only map that is a texture array.
  const bool isNap = map.id == MapId::napLayers;
  TextureEntry entry;
  TextureShape& shape = entry.shape;
  shape.format = map.format;
  shape.width =
      static_cast<int>(field["width"].integer(2, isNap ? limits::kNapWidth : limits::kMapWidth));
  const int height = mapHeight(mapping, shape.width);
  shape.height = static_cast<int>(field["height"].integer(height, height));
  shape.layers =
      static_cast<int>(field["layers"].integer(isNap ? 2 : 1, isNap ? limits::kNapLayers : 1));
  // The mip count follows from the size, so it is only checked.
  static_cast<void>(field["levels"].integer(shape.levels(), shape.levels()));
  field["format"].require(infoOf(map.format).name);
  field["mapping"].require(nameOf(mapping));

  const Field files = field["files"];
  std::optional<Packing> packing;
  for (const FileFormat format : everyValue<FileFormat>()) {
    if (!files.json.contains(nameOf(format))) continue;
    const Field file = files[nameOf(format)];
    entry.files[format] = readFileEntry(file);
    if (isBlockCompressed(format)) file["format"].require(blockFormatOf(map.id, format).name);
    if (!isPacked(format)) continue;
    // A packing is the scale and bias with which a file stores half floats as integers. All of a
    // map's files must have the same one.
    packing = packing ? Packing{file["scale"].number(packing->scale, packing->scale),
                                file["bias"].number(packing->bias, packing->bias)}
                      : Packing{file["scale"].number(1e-6, 1e5), file["bias"].number(-1e5, 1e5)};
  }
  if (entry.files.empty())
    throw files.mustBe("an object with one of " + join(namesOf(FileFormat{})));
  entry.pngPacking = packing.value_or(Packing{});
  return entry;
}

Material readMaterial(const Field& root) {
  Material material;
  for (const MaterialConstant& constant : materialConstants(material)) {
    const std::string_view group = kMaterialGroups[static_cast<int>(constant.group)].manifest;
    // The constants of the `extra` group came in later releases, so an older bake keeps their
    // defaults.
    const bool predatesIt = constant.group == MaterialGroup::extra &&
                            (!root.has(group) || !root[group].has(constant.name));
    if (predatesIt) continue;
    const Field values = root[group][constant.name];
    // The bounds are floats, so they are converted to the decimals that a manifest would hold.
    const auto numbers = values.numbers(constant.values.size(), shortestDouble(constant.low),
                                        shortestDouble(constant.high));
    for (std::size_t i = 0; i < numbers.size(); ++i)
      constant.values[i] = static_cast<float>(numbers[i]);
  }
  if (material.heightRangeMm[0] > material.heightRangeMm[1]) {
    throw root["material"]["heightRangeMm"].mustBe("in ascending order");
  }
  return material;
}

}  // namespace

std::string hashOfConfig(std::string_view config) {
  // Unlike Json, nlohmann::json sorts its keys.
  nlohmann::json values = nlohmann::json::parse(config).flatten();
  for (nlohmann::json& value : values) {
    if (value.is_number()) value = value.get<double>() + 0.0;  // The sum turns -0 into 0.
  }
  return sha256(asBytes(values.dump()));
}

bool staysInside(std::string_view path) {
  // Backslashes and colons would leave the folder on Windows, or as a URL.
  if (path.find_first_of(std::string_view("\\:\0\n", 4)) != std::string_view::npos) return false;
  const Names steps = split(path, '/');
  return !contains(steps, "") && !contains(steps, ".") && !contains(steps, "..");
}

Manifest parseManifest(ByteView text) {
  const Json json = parseJson(text);
  if (!json.is_object()) throw inputError("not a feltbake manifest");
  const Field root{json, ""};
  const std::int64_t version = root["formatVersion"].integer(1, 1'000'000'000);
  if (version > kFormatVersion) {
    throw inputError(
        "formatVersion {} is newer than {}, the latest that this feltbake reads; upgrade feltbake",
        version, kFormatVersion);
  }

  Manifest manifest;
  manifest.generator = root["generator"].text();
  manifest.mapping = withErrorContext(
      "config.mapping", [&] { return enumNamed<Mapping>(root["config"]["mapping"].text()); });
  manifest.config = formatJson(root["config"].json);
  if (root.has("configSha256")) manifest.configSha256 = readHash(root["configSha256"]);
  manifest.material = readMaterial(root);
  Names leftOut;
  if (root.has("leftOut")) {
    for (const Field& name : root["leftOut"].items()) leftOut.push_back(name.text());
  }
  for (const MapInfo& map : mapCatalog()) {
    const Mapping mapping = mappingOf(map.id, manifest.mapping);
    const bool isAbsent = !root["textures"].has(map.name);
    if (isAbsent && contains(leftOut, map.name)) manifest.leftOut.insert(map.id);
    // A map that is left out, or is absent but has a fallback value, gets an entry that is 2 texels
    // wide and has no files.
    manifest.textures[map.id] = (isAbsent && map.fallback) || manifest.leftOut.contains(map.id)
                                    ? TextureEntry{{map.format, 2, mapHeight(mapping, 2)}, {}, {}}
                                    : readTexture(root["textures"][map.name], map, mapping);
  }
  manifest.strays = readFileEntry(root["strays"]);
  manifest.strayCount = root["strays"]["count"].integer(0, limits::kStrands);
  if (root.has("loft")) {
    manifest.loft = readFileEntry(root["loft"]);
    manifest.loftCount = root["loft"]["count"].integer(0, limits::kStrands);
  }
  if (manifest.mapping == Mapping::mesh) manifest.mesh = readFileEntry(root["mesh"]);
  // `inputs` are the bake's own copies of the user's images, fonts and model. `sources` are the
  // sizes and hashes of the model's original files.
  for (const Field& input : root["inputs"].items()) manifest.inputs.push_back(readFileEntry(input));
  if (root.has("sources")) {
    for (const Field& source : root["sources"].items())
      manifest.sources.push_back(readSizeAndHash(source));
  }
  manifest.seamLengthMm = root["seam"]["lengthMm"].number(0, 1e6);
  for (const Field& point : root["seam"]["centreline"].items()) {
    const std::vector<double> p = point.numbers(/*count=*/3, /*low=*/-1, /*high=*/1);
    manifest.centreline.push_back({p[0], p[1], p[2]});
  }

  std::set<std::string> paths = {std::string(kManifestName)};
  for (const FileEntry* file : filesOf(manifest)) {
    if (!paths.insert(file->path).second) throw inputError("{} is listed twice", file->path);
  }
  return manifest;
}

}  // namespace feltbake
