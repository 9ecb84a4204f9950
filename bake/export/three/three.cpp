// The three.js export: a JavaScript module, its shaders, and the bake's maps and fibres.
#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "export/common/shader_pack.hpp"
#include "export/gltf/gltf.hpp"
#include "format/ktx2.hpp"
#include "shading/shader_library.hpp"

namespace feltbake {
namespace {

/// The format version of feltball.json, which assets.js checks.
constexpr int kDescriptionVersion = 1;
/// The bytes of a tier that are reserved for feltball.json and the list of the export's files.
constexpr std::size_t kIndexBytes = 16'000;

/// Escapes text for use between HTML tags, with numeric character references.
std::string escapeHtml(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    const bool isMarkup = std::string_view("<>&\"'").find(character) != std::string_view::npos;
    escaped +=
        isMarkup ? fmt::format("&#{};", static_cast<int>(character)) : std::string(1, character);
  }
  return escaped;
}

/// Strips GLSL of its indentation and comments, which are half of its bytes. It keeps the one
/// marker comment that shaders.js reads.
Bytes minifyGlsl(ByteView source) {
  constexpr std::string_view kPerObjectMarker = "// [per object]";
  std::string text;
  for (const std::string& line : split(asText(source), '\n')) {
    const std::string_view code = trimSpaces(std::string_view(line).substr(0, line.find("//")));
    const bool isMarked = line.find(kPerObjectMarker) != std::string::npos;
    if (!code.empty()) text += fmt::format("{}{}\n", code, isMarked ? kPerObjectMarker : "");
  }
  return bytesOf(text);
}

/// Strips JavaScript of the comments that fill whole lines, so that they take none of a tier's
/// bytes.
Bytes withoutCommentLines(ByteView source) {
  std::string text;
  bool isInBlock = false;
  for (const std::string& line : split(asText(source), '\n')) {
    const std::string_view code = trimSpaces(line);
    const std::size_t blockEnd = code.find("*/");
    const bool isOpen = blockEnd == std::string_view::npos;
    // A comment that is followed by code, such as a type cast, stays.
    const bool isBlock =
        isInBlock || (code.starts_with("/*") && (isOpen || blockEnd + 2 == code.size()));
    isInBlock = isBlock && isOpen;
    if (!isBlock && !code.starts_with("//")) text += line + '\n';
  }
  return bytesOf(text);
}

/// Adds a copy of the whole bake under bake/, with its maps in KTX2 only.
void addBake(ExportFiles& files, const Bake& bake) {
  Manifest manifest = bake.manifest;
  const auto add = [&](const std::string& path, Bytes bytes) {
    FileEntry entry{path, bytes.size(), sha256(bytes)};
    files["bake/" + path] = std::move(bytes);
    return entry;
  };
  for (auto& [id, texture] : manifest.textures) {
    if (texture.files.empty()) continue;
    texture.files = {{FileFormat::ktx2, add(fmt::format("{}.ktx2", infoOf(id).name),
                                            encodeKtx2(loadTexture(bake, id)))}};
  }
  manifest.strays = add("strays.bin", encodeStrands(loadStrays(bake)));
  if (manifest.loft) manifest.loft = add(std::string(kLoftName), encodeLoft(loadLoft(bake)));
  if (manifest.mesh) manifest.mesh = add(std::string(kMeshName), loadFile(bake, *manifest.mesh));
  // The inputs are the user's files that the bake keeps copies of, such as a decal's image.
  for (FileEntry& input : manifest.inputs)
    input = add(fs::path(input.path).filename().string(), loadFile(bake, input));
  add(std::string(kManifestName), bytesOf(formatManifest(manifest)));
}

/// Returns a .glb of the medium tier, with textures no finer than the bake's.
Bytes fallbackGlb(const Bake& bake, const std::string& name) {
  constexpr int kMinWidth = 256;
  ExportOptions options;
  options.name = name;
  options.tier = Tier::medium;
  options.textureSize = std::max(bake.manifest.textures.at(MapId::albedo).shape.width, kMinWidth);
  return encodeGlb(bake, options).bytes;
}

}  // namespace

ExportResult exportThree(const ExportOptions& options) {
  const Bake bake = openForExport(options);
  const std::string name = nameOf(options, bake);
  ExportFiles files;
  addTemplates(files, "three");
  // A page fetches every shader, and only a model has tufts.
  if (!bake.manifest.mesh)
    std::erase_if(files, [](const auto& file) { return file.first.starts_with("glsl/tufts."); });
  const Names shaders = addLibraryShaders(files);
  if (options.tier != Tier::full) {
    for (const std::string& path : shaders) files[path] = minifyGlsl(files[path]);
    for (auto& [path, bytes] : files) {
      if (path.ends_with(".js") && path != "example.js") bytes = withoutCommentLines(bytes);
    }
  }
  replacePlaceholder(files.at("index.html"), "@NAME@", escapeHtml(name));

  ShaderPack pack = packForShaders(bake, options,
                                   {bytesIn(files) + name.size() + kIndexBytes, /*isForWeb=*/true});
  files.merge(pack.files);
  Json description = {{"formatVersion", kDescriptionVersion}, {"name", name}, {"shaders", shaders}};
  description.update(pack.description);
  // The full tier also has a .glb for renderers that cannot run GLSL, the bake itself, and the
  // whole shader library.
  if (options.tier == Tier::full) {
    description["fallback"] = "fallback.glb";
    files["fallback.glb"] = fallbackGlb(bake, name);
    addBake(files, bake);
    for (const auto& [file, source] : shaderFiles()) files["shaders/" + file] = bytesOf(source);
  }
  files["feltball.json"] = bytesOf(formatJson(description));
  writeExport(options, bake, files);
  return {
      "to see it, run \"npm install && npm start\" in that folder, and open "
      "http://localhost:8000",
      bytesIn(files), pack.triangles};
}

}  // namespace feltbake
