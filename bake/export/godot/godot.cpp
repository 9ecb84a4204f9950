#include "export/common/shader_pack.hpp"
#include "export/godot/translate.hpp"

namespace feltbake {
namespace {

/// Room in a tier for the description, and for the list of the export's files.
constexpr std::size_t kIndexBytes = 16'000;

void appendText(Bytes& out, std::string_view text) {
  appendValue(out, static_cast<std::uint32_t>(text.size() + 1));
  append(out, asBytes(text));
  out.push_back(0);
}

/// A binary resource, which Godot neither imports nor leaves out of a game, with each of `files` as
/// an entry of its metadata.
Bytes resourceOf(const ExportFiles& files) {
  constexpr std::uint32_t kHasUid = 2;
  constexpr std::uint32_t kPackedByteArray = 31;
  const auto count = static_cast<std::uint32_t>(files.size());
  Bytes out = bytesOf("RSRC");
  // Little-endian, with 32-bit reals, from Godot 4.0, in version 5 of the format.
  for (const std::uint32_t word : {0, 0, 4, 0, 5}) appendValue(out, word);
  appendText(out, "Resource");
  appendValue(out, std::uint64_t{0});  // no import metadata
  appendValue(out, kHasUid);
  appendValue(out, std::int64_t{-1});  // and it is none
  out.resize(out.size() + 44);         // reserved
  appendValue(out, count);
  for (const auto& [name, bytes] : files) appendText(out, "metadata/" + name);
  appendValue(out, std::uint32_t{0});  // external resources
  appendValue(out, std::uint32_t{1});  // internal ones
  appendText(out, "local://1");
  appendValue(out, static_cast<std::uint64_t>(out.size() + sizeof(std::uint64_t)));
  appendText(out, "Resource");
  appendValue(out, count);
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

/// Without what a node's name cannot hold, or what would end its string.
std::string nodeName(std::string name) {
  for (char& letter : name) {
    const bool isControl = static_cast<unsigned char>(letter) < ' ';
    if (isControl || std::string_view(".:@/\"%\\").find(letter) != std::string_view::npos)
      letter = '_';
  }
  return name;
}

/// Replaces the GLSL in `files` with its translation, and that of the library files that it needs.
void translateShaders(ExportFiles& files, const Bake& bake) {
  addLibraryShaders(files);
  ShaderSources glsl;
  std::erase_if(files, [&](const auto& file) {
    const fs::path path = file.first;
    if (!path.has_parent_path() || path.extension().string().starts_with(".gdshader")) return false;
    glsl[path.filename()] = asText(file.second);
    return true;
  });
  for (const auto& [name, source] :
       translateForGodot(glsl, bake.manifest.mapping != Mapping::octahedral))
    files["shaders/" + name] = bytesOf(source);
  std::string defines = "#define RIGID\n";
  for (const std::string& define : definesOf(bake)) defines += "#define " + define + '\n';
  files["shaders/bake.gdshaderinc"] = bytesOf(defines);
}

/// Gives each layered map its `array` and `layer` in `maps`, and returns them as defines. The
/// widest maps share one array, and the rest the other.
std::string layerMaps(Json& maps) {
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

/// Names every file in the scene. An export of selected scenes follows no preload() or #include.
void listDependencies(ExportFiles& files) {
  const std::map<std::string, std::string> types = {{".gd", "Script"},
                                                    {".res", "Resource"},
                                                    {".gdshader", "Shader"},
                                                    {".gdshaderinc", "ShaderInclude"}};
  std::string resources;
  Names uses;
  for (const auto& [path, bytes] : files) {
    const auto type = types.find(fs::path(path).extension());
    if (type == types.end() || path == "felt.gd") continue;
    resources += fmt::format("[ext_resource type=\"{}\" path=\"{}\" id=\"{}\"]\n", type->second,
                             path, uses.size() + 2);
    uses.push_back(fmt::format("ExtResource(\"{}\")", uses.size() + 2));
  }
  fillIn(files.at("felt.tscn"), "@RESOURCES@", resources);
  fillIn(files.at("felt.tscn"), "@USES@", join(uses));
}

}  // namespace

std::string exportGodot(const ExportOptions& options) {
  const Bake bake = drawable(openBake(options.bake));
  const std::string name = nameOf(options, bake);
  ExportFiles files;
  addTemplates(files, "godot");
  translateShaders(files, bake);
  files["felt.res"];
  listDependencies(files);
  fillIn(files.at("felt.tscn"), "@NAME@", nodeName(name));

  ShaderPack pack =
      packForShaders(bake, options, {bytesIn(files) + name.size() + kIndexBytes, false});
  append(files.at("shaders/bake.gdshaderinc"), asBytes(layerMaps(pack.description["maps"])));
  ExportFiles entries = {{"description", bytesOf(formatJson(pack.description))}};
  for (auto& [path, bytes] : pack.files) entries[fs::path(path).stem()] = std::move(bytes);
  files["felt.res"] = resourceOf(entries);
  writeExport(options, bake, files);
  return "put that folder anywhere in a project of Godot 4.2 or later, and add its felt.tscn to a "
         "scene";
}

}  // namespace feltbake
