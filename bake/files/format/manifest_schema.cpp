// Builds the JSON Schema of manifest.json. kNapLayers is the limit on a texture array's layers, and
// kStrands is the limit on the fibres in a file.
#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "base/limits.hpp"
#include "format/manifest.hpp"

namespace feltbake {
namespace {

/// Returns the schema of an object whose listed properties are all required. Later releases may add
/// more.
Json object(const Json& properties) {
  Json required = Json::array();
  for (const auto& item : properties.items()) required.push_back(item.key());
  return {{"type", "object"}, {"properties", properties}, {"required", required}};
}

Json typed(const char* type) {
  return {{"type", type}};
}

Json oneOf(const Names& names) {
  return {{"enum", names}};
}

Json integer(std::uint64_t low, std::uint64_t high) {
  return {{"type", "integer"}, {"minimum", low}, {"maximum", high}};
}

Json list(const Json& item) {
  return {{"type", "array"}, {"items", item}};
}

Json list(const Json& item, std::size_t count) {
  return {{"type", "array"}, {"items", item}, {"minItems", count}, {"maxItems", count}};
}

Json hash() {
  return {{"type", "string"}, {"pattern", "^[0-9a-f]{64}$"}};
}

Json sizeAndHash() {
  return {{"bytes", integer(0, limits::kBakeFileBytes)}, {"sha256", hash()}};
}

/// Returns the schema of a file's entry: its path, size and hash, and the properties in `more`.
Json file(const Json& more = Json::object()) {
  Json properties = {{"path", typed("string")}};
  properties.update(sizeAndHash());
  properties.update(more);
  return object(properties);
}

Json texture() {
  Names formats;
  for (const FormatInfo& format : pixelFormats()) formats.emplace_back(format.name);
  const Json wrap = oneOf({"repeat", "clamp"});
  const Json filter = oneOf({"linear", "nearest"});
  // The scale and bias convert a file's stored integers back to the map's values. `blocks`
  // describes an ASTC or BC file.
  const Json png = file({{"scale", typed("number")}, {"bias", typed("number")}});
  const Json blocks =
      file({{"format", typed("string")}, {"scale", typed("number")}, {"bias", typed("number")}});
  return object({
      {"description", typed("string")},
      {"width", integer(2, limits::kMapWidth)},
      {"height", integer(1, limits::kMapWidth)},
      {"layers", integer(1, limits::kNapLayers)},
      // 15 levels are the full mip chain of a map 16384 texels wide.
      {"levels", integer(1, 15)},
      {"format", oneOf(formats)},
      {"colorSpace", oneOf({"srgb", "linear"})},
      {"unit", typed("string")},
      {"channels", list(typed("string"))},
      {"mapping", oneOf(namesOf(Mapping{}))},
      {"wrap", object({{"u", wrap}, {"v", wrap}})},
      {"filter", object({{"mag", filter}, {"min", filter}, {"mip", filter}})},
      {"files",
       {{"type", "object"},
        {"minProperties", 1},
        {"properties",
         {{"ktx2", file()}, {"exr", file()}, {"png", png}, {"astc", blocks}, {"bc", blocks}}}}},
  });
}

Json material(MaterialGroup group) {
  // materialConstants() needs an instance, but only the names and ranges are used here.
  Material unused;
  Json properties = Json::object();
  for (const MaterialConstant& constant : materialConstants(unused, group)) {
    const Json number = {{"type", "number"},
                         {"minimum", shortestDouble(constant.low)},
                         {"maximum", shortestDouble(constant.high)}};
    Json& property = properties[std::string(constant.name)];
    property = constant.values.size() == 1 ? number : list(number, constant.values.size());
    property["description"] = constant.description;
  }
  return object(properties);
}

}  // namespace

std::string manifestSchema() {
  Json textures;
  // A map with a fallback value was added after the first release, so it is optional.
  Json laterTextures = Json::object();
  for (const MapInfo& map : mapCatalog()) {
    (map.fallback ? laterTextures
                  : textures)[std::string(map.name)] = {{"$ref", "#/definitions/texture"}};
  }
  Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                 {"title", "feltbake manifest"},
                 {"definitions", {{"texture", texture()}}}};
  schema.update(object({
      {"formatVersion", {{"const", kFormatVersion}}},
      {"generator", typed("string")},
      {"config", object({{"mapping", oneOf(namesOf(Mapping{}))}})},
      // The `original` constants are those of the first release, and the `extra` ones came later.
      {"material", material(MaterialGroup::original)},
      {"textures", object(textures)},
      {"strays", file({{"count", integer(0, limits::kStrands)}})},
      // `inputs` are the bake's own copies of the user's images, fonts and model.
      {"inputs", list(file())},
      {"seam",
       object({{"lengthMm", typed("number")}, {"centreline", list(list(typed("number"), 3))}})},
  }));
  // Fields that older bakes lack are described, but not required.
  Json& properties = schema["properties"];
  properties["textures"]["properties"].update(laterTextures);
  // The usual maps are required only if the bake has no `leftOut` list.
  const Json usualMaps = properties["textures"]["required"];
  properties["textures"].erase("required");
  properties["leftOut"] = list(typed("string"));
  properties["configSha256"] = hash();
  properties["mesh"] = file();
  // `sources` identifies the model's original files, which the bake does not contain.
  properties["sources"] = list(object(sizeAndHash()));
  properties["loft"] = properties["strays"];
  properties["materialExtras"] = material(MaterialGroup::extra);
  properties["materialExtras"].erase("required");
  schema["if"]["not"]["required"] = Names{"leftOut"};
  schema["then"]["properties"]["textures"]["required"] = usualMaps;
  return formatJson(schema);
}

}  // namespace feltbake
