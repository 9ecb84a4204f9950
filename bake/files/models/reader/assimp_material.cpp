// Converts an Assimp material to a ModelMaterial. `Sources` opens the files that a model refers to,
// and collects notes for the user; its leaveOut() reports a feature that the bake ignores.
#include <assimp/material.h>

#include "models/reader/assimp_scene.hpp"

namespace feltbake::importing {
namespace {

ImageWrap wrapOf(aiTextureMapMode mode) {
  if (mode == aiTextureMapMode_Wrap) return ImageWrap::repeat;
  return mode == aiTextureMapMode_Mirror ? ImageWrap::mirror : ImageWrap::clamp;
}

float roughnessOf(const aiMaterial& material) {
  float value = 0;
  if (material.Get(AI_MATKEY_ROUGHNESS_FACTOR, value) == AI_SUCCESS) return clamp01(value);
  material.Get(AI_MATKEY_SHININESS, value);
  return roughnessOfShininess(value);
}

int readImage(const aiScene& scene, const std::string& name, Sources& sources) {
  const aiTexture* embedded = scene.GetEmbeddedTexture(name.c_str());
  // An embedded texture with a non-zero height holds raw pixels, which none of the supported
  // formats produces.
  if (embedded == nullptr || embedded->mHeight != 0) return sources.imageFile(name);
  return sources.image(name, withoutFolder(name), [&] {
    return ByteView(reinterpret_cast<const std::uint8_t*>(embedded->pcData), embedded->mWidth);
  });
}

void readTexture(const aiScene& scene, const aiMaterial& from, AssimpMaterial& to,
                 Sources& sources) {
  for (const aiTextureType type : {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}) {
    aiString name;
    std::array<aiTextureMapMode, 3> modes{};
    // Read the first texture's path, UV set and wrap modes. The nulls skip its mapping, blend
    // factor and operation.
    if (from.GetTexture(type, 0, &name, nullptr, &to.uvSet, nullptr, nullptr, modes.data()) !=
        AI_SUCCESS)
      continue;
    to.material.image = readImage(scene, name.C_Str(), sources);
    to.material.wrap = {wrapOf(modes[0]), wrapOf(modes[1])};
    // `imageFromUv` takes the mesh's UVs to those at which the image is sampled.
    from.Get(AI_MATKEY_UVTRANSFORM(type, 0), to.imageFromUv);
    if (to.imageFromUv.mRotation != 0) sources.leaveOut("a texture's rotation");
    if (from.GetTextureCount(type) > 1) sources.leaveOut("textures layered over the first");
    return;
  }
}

void noteUnsupportedFeatures(const aiMaterial& from, Sources& sources) {
  for (int number = aiTextureType_SPECULAR; number <= AI_TEXTURE_TYPE_MAX; ++number) {
    const auto type = static_cast<aiTextureType>(number);
    if (type == aiTextureType_BASE_COLOR || from.GetTextureCount(type) == 0) continue;
    const bool isNormalOrHeightMap = type == aiTextureType_NORMALS ||
                                     type == aiTextureType_HEIGHT ||
                                     type == aiTextureType_NORMAL_CAMERA;
    sources.leaveOut(isNormalOrHeightMap             ? "normal maps"
                     : type == aiTextureType_OPACITY ? "transparency"
                                                     : "textures other than base colour");
  }
  float opacity = 1;
  from.Get(AI_MATKEY_OPACITY, opacity);
  if (opacity < 1) sources.leaveOut("transparency");
  aiColor3D emission(0, 0, 0);
  from.Get(AI_MATKEY_COLOR_EMISSIVE, emission);
  if (!emission.IsBlack()) sources.leaveOut("emission");
}

}  // namespace

AssimpMaterial readAssimpMaterial(const aiScene& scene, unsigned index, Sources& sources) {
  const aiMaterial& from = *scene.mMaterials[index];
  AssimpMaterial to;
  ModelMaterial& material = to.material;
  aiString name;
  from.Get(AI_MATKEY_NAME, name);
  const bool isDefault = name == aiString(AI_DEFAULT_MATERIAL_NAME);
  material.name = isDefault         ? "default"
                  : name.length > 0 ? name.C_Str()
                                    : fmt::format("material{}", index);
  // `plain` means that the file gives a constant colour, and `none` that it gives no colour.
  material.source = isDefault ? ColorSource::none : ColorSource::plain;
  material.roughness = roughnessOf(from);
  aiColor4D color(1, 1, 1, 1);
  if (from.Get(AI_MATKEY_BASE_COLOR, color) != AI_SUCCESS) from.Get(AI_MATKEY_COLOR_DIFFUSE, color);
  material.color = {clamp01(color.r), clamp01(color.g), clamp01(color.b)};
  readTexture(scene, from, to, sources);
  noteUnsupportedFeatures(from, sources);
  return to;
}

}  // namespace feltbake::importing
