// The glTF export, which writes the stock-material asset and can add shells and strays to it.
// Shells are translucent copies of the mesh that are textured with fibres.
#include "export/gltf/gltf.hpp"

#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "export/common/export_files.hpp"
#include "export/gltf/gltf_fuzz.hpp"
#include "export/stock/stock_asset.hpp"

namespace feltbake {
namespace {

using tinygltf::Value;

/// The bytes of a tier that are reserved for the file's JSON.
constexpr std::size_t kJsonBytes = 12'000;

constexpr std::size_t kShortTriangleBytes = 3 * sizeof(std::uint16_t);
/// A vertex has a position, a normal and a UV, and on the mesh also a tangent. A point of a stray
/// has three vertices with a position, a normal and a colour, and six triangles.
constexpr StockFormat kGlbFormat = {
    .vertexBytes = 12 * sizeof(float) + 2 * kShortTriangleBytes,
    .cardBytes = 4 * (8 * sizeof(float) + kShortTriangleBytes),
    .strayPointBytes = 9 * sizeof(Vector3f) + 18 * sizeof(std::uint32_t)};

/// Adds the textures to `glb`, and returns the material that uses them. `felt` holds the bake's
/// shading constants, and `repeats` says whether the textures tile.
tinygltf::Material feltMaterial(GlbBuilder& glb, const EncodedTextures& files, const Material& felt,
                                bool repeats) {
  tinygltf::Material material = matteMaterial();
  const int color = glb.addTexture("base colour", files.baseColor, repeats);
  const int packed = glb.addTexture("occlusion and roughness", files.occlusionRoughness, repeats);
  material.pbrMetallicRoughness.baseColorTexture.index = color;
  material.pbrMetallicRoughness.metallicRoughnessTexture.index = packed;
  material.occlusionTexture.index = packed;
  material.occlusionTexture.strength = kOcclusionStrength;
  material.normalTexture.index = glb.addTexture("normal", files.normal, repeats);
  addSheen(material, felt, color);
  if (files.anisotropy.empty()) return material;
  // layStrength says how strongly the fibres are combed one way, from 0 to 1.
  material.extensions["KHR_materials_anisotropy"] = Value(Value::Object{
      {"anisotropyStrength",
       Value(std::sqrt(static_cast<double>(felt.layStrength)) * (1 - felt.wetness))},
      {"anisotropyTexture",
       textureReference(glb.addTexture("anisotropy", files.anisotropy, repeats))},
  });
  return material;
}

void addFringe(GlbBuilder& glb, const Fringe& fringe, const StockAsset& asset) {
  tinygltf::Material blended = matteMaterial();
  blended.alphaMode = "BLEND";
  const int texture = glb.addTexture("fringe", fringe.png, /*repeatsInV=*/false);
  blended.pbrMetallicRoughness.baseColorTexture.index = texture;
  addSheen(blended, asset.material(), texture);
  tinygltf::Primitive primitive = addGeometry(glb, fringe.cards, asset.metresPerMm);
  primitive.attributes["TEXCOORD_0"] = glb.addAttribute(fringe.cards.uvs);
  glb.addPart("fringe", primitive, blended);
}

/// Returns whether `path` is a .glb as GlbBuilder wrote it. Some editors keep the generator's name,
/// so this also checks the formatting of the JSON, which they change.
bool isUneditedGlb(const fs::path& path) {
  // The header is five words: "glTF", the version, the file's size, and the size and type of the
  // JSON chunk.
  constexpr std::size_t kHeaderBytes = 20;
  const Bytes file = readFile(path, limits::kBakeFileBytes);
  if (file.size() < kHeaderBytes || !asText(file).starts_with("glTF")) return false;
  ByteReader header(ByteView(file).subspan(8));
  if (header.read<std::uint32_t>() != file.size()) return false;
  const std::string_view text =
      trimSpaces(asText(file).substr(kHeaderBytes, header.read<std::uint32_t>()));
  if (text.find(R"("generator":"feltbake )") == std::string_view::npos) return false;
  const auto json = nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false);
  return !json.is_discarded() && json.dump() == text;
}

}  // namespace

GlbFile encodeGlb(const Bake& bake, const ExportOptions& options) {
  const StockAsset asset(bake, options, kGlbFormat);
  GlbBuilder glb;
  tinygltf::Primitive primitive = addGeometry(glb, asset.mesh, asset.metresPerMm);
  primitive.attributes["TANGENT"] = glb.addAttribute(asset.mesh.tangents);
  primitive.attributes["TEXCOORD_0"] = glb.addAttribute(asset.mesh.uvs);
  // The felt is the root node. Its textures are added last, so that they can use the remaining
  // bytes.
  glb.addPart(asset.name, primitive, {});
  if (options.shells > 0)
    addShells(glb, asset.bake, asset.surface, asset.segments, options.shells, asset.metresPerMm);
  if (asset.fringe) addFringe(glb, *asset.fringe, asset);
  if (options.strays) addStrays(glb, asset.bake, asset.surface.shape(), asset.metresPerMm);
  // The JSON holds the name three times: for the node, the mesh and the material.
  const EncodedTextures files = asset.encodedTextures(
      glb.dataBytes() + kJsonBytes + 3 * asset.name.size(), /*withAnisotropy=*/true);
  tinygltf::Material felt = feltMaterial(glb, files, asset.material(), asset.isSwatch());
  felt.doubleSided = asset.isDoubleSided();
  glb.setMaterial(/*part=*/0, felt);
  const std::size_t triangles = glb.triangles();
  return {glb.finish(), triangles};
}

ExportResult exportGltf(const ExportOptions& options) {
  const Bake bake = openForExport(options);
  if (bake.manifest.mesh && options.shells > 0)
    throw inputError("--shells is for a ball or a swatch; a model uses its fringe instead");
  const auto [glb, triangles] = encodeGlb(bake, options);
  writeExportFile(options, bake, glb, isUneditedGlb);
  return {singleFileAdvice(options, glb.size()), glb.size(), triangles};
}

}  // namespace feltbake
