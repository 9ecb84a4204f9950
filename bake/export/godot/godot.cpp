// The Godot export: a scene with its scripts, its translated shaders and one resource of data.
#include "export/common/shader_pack.hpp"
#include "export/godot/translate.hpp"

namespace feltbake {
namespace {

/// The bytes that a tier reserves for the JSON description and for the list of the export's files.
constexpr std::size_t kGodotIndexBytes = 16'000;

/// Appends a string in Godot's binary form: its length with the terminator, its bytes and a zero.
void appendText(Bytes& out, std::string_view text) {
  appendValue(out, static_cast<std::uint32_t>(text.size() + 1));
  append(out, asBytes(text));
  out.push_back(0);
}

/// Encodes a binary resource (.res) that holds each of `files` as a metadata entry. Godot includes
/// such a resource in an exported game as it is, whereas it would import and recompress images.
Bytes resourceOf(const ExportFiles& files) {
  constexpr std::uint32_t kHasUid = 2;            // A flag in the header.
  constexpr std::uint32_t kPackedByteArray = 31;  // The type code of a value.
  constexpr std::size_t kReservedBytes = 44;
  const auto count = static_cast<std::uint32_t>(files.size());
  Bytes out = bytesOf("RSRC");
  // The header's words mean: little-endian, 32-bit reals, Godot 4.0, and version 5 of the format.
  for (const std::uint32_t word : {0, 0, 4, 0, 5}) appendValue(out, word);
  appendText(out, "Resource");
  appendValue(out, std::uint64_t{0});  // There is no import metadata.
  appendValue(out, kHasUid);
  appendValue(out, std::int64_t{-1});  // The resource has no UID.
  out.resize(out.size() + kReservedBytes);
  appendValue(out, count);
  // The string table holds the names of the properties.
  for (const auto& [name, bytes] : files) appendText(out, "metadata/" + name);
  appendValue(out, std::uint32_t{0});  // The number of external resources.
  appendValue(out, std::uint32_t{1});  // The number of internal resources.
  // The one internal resource has a path and a file offset. Its data follows directly.
  appendText(out, "local://1");
  appendValue(out, static_cast<std::uint64_t>(out.size() + sizeof(std::uint64_t)));
  appendText(out, "Resource");
  appendValue(out, count);
  // Each property is its index in the string table, its type, and its bytes padded to a word.
  std::uint32_t index = 0;
  for (const auto& [name, bytes] : files) {
    for (const std::uint32_t word :
         {index++, kPackedByteArray, static_cast<std::uint32_t>(bytes.size())})
      appendValue(out, word);
    append(out, bytes);
    out.resize(out.size() + (4 - bytes.size() % 4) % 4);
  }
  append(out, asBytes("RSRC"));
  return out;
}

/// Replaces each character that a node name may not contain, or that would end a quoted string.
std::string nodeName(std::string name) {
  for (char& character : name) {
    const bool isControl = static_cast<unsigned char>(character) < ' ';
    if (isControl || std::string_view(".:@/\"%\\").find(character) != std::string_view::npos)
      character = '_';
  }
  return name;
}

/// Replaces the GLSL in `files`, and the library files that it includes, with Godot shader code.
void translateShaders(ExportFiles& files, const Bake& bake) {
  addLibraryShaders(files);
  // Every file in a subfolder is GLSL, except those that are already in Godot's language.
  ShaderSources glsl;
  std::erase_if(files, [&](const auto& file) {
    const fs::path path = file.first;
    if (!path.has_parent_path() || path.extension().string().starts_with(".gdshader")) return false;
    glsl[path.filename().string()] = asText(file.second);
    return true;
  });
  for (const auto& [name, source] :
       translateForGodot(glsl, /*wrapsTextures=*/bake.manifest.mapping != Mapping::octahedral))
    files["shaders/" + name] = bytesOf(source);
  // RIGID promises that the mesh is never skinned, which saves two varyings.
  std::string defines = "#define RIGID\n";
  for (const std::string& define : definesOf(bake)) defines += "#define " + define + '\n';
  files["shaders/bake.gdshaderinc"] = bytesOf(defines);
}

/// Assigns each map for which isLayered() is true to a texture array, records its `array` and
/// `layer` in `maps`, and returns the same values as defines. The widest maps share one array, and
/// the rest share another.
std::string assignArrayLayers(Json& maps) {
  int widest = 0;
  for (const auto& map : maps.items())
    if (isLayered(map.key())) widest = std::max(widest, map.value()["width"].get<int>());
  std::map<std::string, int> counts;
  std::string defines;
  for (const auto& map : maps.items()) {
    if (!isLayered(map.key())) continue;
    const std::string array = map.value()["width"] == widest ? "uWideMaps" : "uNarrowMaps";
    const int layer = counts[array]++;
    map.value().update({{"array", array}, {"layer", layer}});
    defines +=
        fmt::format("#define {0}_ARRAY {1}\n#define {0}_LAYER {2}.0\n", map.key(), array, layer);
  }
  return defines;
}

/// Lists every file as a dependency of the scene, because Godot's "export selected scenes" follows
/// neither preload() nor #include.
void listDependencies(ExportFiles& files) {
  const std::map<std::string, std::string> types = {{".gd", "Script"},
                                                    {".res", "Resource"},
                                                    {".gdshader", "Shader"},
                                                    {".gdshaderinc", "ShaderInclude"}};
  std::string resources;
  Names uses;
  for (const auto& [path, bytes] : files) {
    const auto type = types.find(fs::path(path).extension().string());
    if (type == types.end() || path == "felt.gd") continue;
    // The IDs start at 2, because the template gives ID 1 to felt.gd.
    resources += fmt::format("[ext_resource type=\"{}\" path=\"{}\" id=\"{}\"]\n", type->second,
                             path, uses.size() + 2);
    uses.push_back(fmt::format("ExtResource(\"{}\")", uses.size() + 2));
  }
  replacePlaceholder(files.at("felt.tscn"), "@RESOURCES@", resources);
  replacePlaceholder(files.at("felt.tscn"), "@USES@", join(uses));
}

}  // namespace

ExportResult exportGodot(const ExportOptions& options) {
  const Bake bake = openForExport(options);
  const std::string name = nameOf(options, bake);
  ExportFiles files;
  addTemplates(files, "godot");
  translateShaders(files, bake);
  files["felt.res"];  // The entry must exist to be listed. Its contents come later.
  listDependencies(files);
  replacePlaceholder(files.at("felt.tscn"), "@NAME@", nodeName(name));

  ShaderPack pack = packForShaders(
      bake, options, {bytesIn(files) + name.size() + kGodotIndexBytes, /*isForWeb=*/false});
  append(files.at("shaders/bake.gdshaderinc"),
         asBytes(assignArrayLayers(pack.description["maps"])));
  ExportFiles entries = {{"description", bytesOf(formatJson(pack.description))}};
  for (auto& [path, bytes] : pack.files) entries[fs::path(path).stem().string()] = std::move(bytes);
  files["felt.res"] = resourceOf(entries);
  writeExport(options, bake, files);
  return {
      "put that folder anywhere in a project of Godot 4.2 or later, and add its felt.tscn to a "
      "scene",
      bytesIn(files), pack.triangles};
}

}  // namespace feltbake
