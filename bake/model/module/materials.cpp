#include <assimp/material.h>

#include "base/limits.hpp"
#include "image/decoder.hpp"
#include "model/module/importing.hpp"

namespace feltbake::importing {
namespace {

std::string withoutFolder(const std::string& name) {
  return name.substr(name.find_last_of("/\\") + 1);
}

/// glTF names files as URIs do.
std::string unescaped(const std::string& uri) {
  std::string name;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    const std::string digits = uri.substr(i + 1, 2);
    const bool isEscape = uri[i] == '%' && digits.size() == 2 && digits != "00" &&
                          digits.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos;
    name += isEscape ? static_cast<char>(std::stoi(digits, nullptr, 16)) : uri[i];
    if (isEscape) i += 2;
  }
  return name;
}

ImageWrap wrapOf(aiTextureMapMode mode) {
  if (mode == aiTextureMapMode_Wrap) return ImageWrap::repeat;
  return mode == aiTextureMapMode_Mirror ? ImageWrap::mirror : ImageWrap::clamp;
}

float roughnessOf(const aiMaterial& material) {
  float value = 0;
  if (material.Get(AI_MATKEY_ROUGHNESS_FACTOR, value) == AI_SUCCESS) return clamp01(value);
  // A Blinn-Phong exponent n is as wide as a microfacet lobe of alpha² = 2 / (n + 2).
  if (material.Get(AI_MATKEY_SHININESS, value) == AI_SUCCESS && value > 0)
    return std::sqrt(std::sqrt(2 / (value + 2)));
  return ModelMaterial{}.roughness;
}

}  // namespace

bool findInput(const fs::path& path, ModelFile& file) {
  std::error_code ignored;
  const bool isThere = fs::is_regular_file(path, ignored);
  std::vector<fs::path>& list = isThere ? file.files : file.missing;
  if (std::find(list.begin(), list.end(), path) == list.end()) list.push_back(path);
  return isThere;
}

Bytes MaterialReader::loadImage(std::string name) {
  if (const aiTexture* embedded = scene_.GetEmbeddedTexture(name.c_str())) {
    // One with a height is raw pixels, which none of our formats holds.
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(embedded->pcData);
    return {bytes, bytes + (embedded->mHeight == 0 ? embedded->mWidth : 0)};
  }
  std::replace(name.begin(), name.end(), '\\', '/');
  // Models often keep the paths of the machine that made them.
  for (const std::string& guess : {name, unescaped(name), withoutFolder(name)}) {
    const fs::path path = (folder_ / guess).lexically_normal();
    if (findInput(path, file_)) return readFile(path, limits::kImageFileBytes);
  }
  return {};
}

int MaterialReader::imageNamed(const std::string& name) {
  const auto [entry, isNew] = images_.emplace(name, -1);
  if (!isNew) return entry->second;
  Bytes bytes = loadImage(name);
  // The bake will carry these bytes, so a file that is no image must not get in by being named.
  if (isImageFile(bytes)) {
    entry->second = static_cast<int>(file_.model.images.size());
    file_.model.images.push_back(std::move(bytes));
  } else {
    file_.notes.push_back(
        fmt::format("The model's image \"{}\" is {}, so it is left out.", withoutFolder(name),
                    bytes.empty() ? "missing" : "of no format that feltbake reads"));
  }
  return entry->second;
}

void MaterialReader::readImage(const aiMaterial& from, ModelMaterial& material,
                               ImagePlacement& placement) {
  for (const aiTextureType type : {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}) {
    aiString name;
    std::array<aiTextureMapMode, 3> modes{};
    if (from.GetTexture(type, 0, &name, nullptr, &placement.channel, nullptr, nullptr,
                        modes.data()) != AI_SUCCESS)
      continue;
    material.image = imageNamed(name.C_Str());
    material.wrap = {wrapOf(modes[0]), wrapOf(modes[1])};
    from.Get(AI_MATKEY_UVTRANSFORM(type, 0), placement.transform);
    return;
  }
}

std::pair<std::uint32_t, ImagePlacement> MaterialReader::read(const aiMesh& mesh) {
  const std::tuple key(mesh.mMaterialIndex, mesh.HasVertexColors(0), mesh.HasTextureCoords(0));
  if (known_.contains(key)) return known_.at(key);
  const aiMaterial& from = *scene_.mMaterials[mesh.mMaterialIndex];
  ModelMaterial material;
  ImagePlacement placement;
  aiString name;
  from.Get(AI_MATKEY_NAME, name);
  const bool isDefault = name == aiString(AI_DEFAULT_MATERIAL_NAME) ||
                         format_ == ModelFormat::stl || format_ == ModelFormat::ply ||
                         (format_ == ModelFormat::gltf &&  // Assimp adds the last
                          mesh.mMaterialIndex + 1 == scene_.mNumMaterials && name.length == 0);
  material.name = isDefault         ? "default"
                  : name.length > 0 ? name.C_Str()
                                    : fmt::format("material{}", mesh.mMaterialIndex);
  material.roughness = roughnessOf(from);
  if (mesh.HasTextureCoords(0)) readImage(from, material, placement);
  const bool isPainted = material.image >= 0 || mesh.HasVertexColors(0);
  material.source = isPainted   ? ColorSource::painted
                    : isDefault ? ColorSource::none
                                : ColorSource::plain;
  // Only in glTF does the plain colour multiply the paint; elsewhere the paint replaces it.
  aiColor4D color(1, 1, 1, 1);
  if ((format_ == ModelFormat::gltf || !isPainted) &&
      from.Get(AI_MATKEY_BASE_COLOR, color) != AI_SUCCESS)
    from.Get(AI_MATKEY_COLOR_DIFFUSE, color);
  material.color = {clamp01(color.r), clamp01(color.g), clamp01(color.b)};
  file_.model.materials.push_back(material);
  return known_[key] = {static_cast<std::uint32_t>(file_.model.materials.size() - 1), placement};
}

}  // namespace feltbake::importing
