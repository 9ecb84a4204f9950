// Reads the base colour, roughness and alpha of a glTF material. `Sources` opens the files that a
// model refers to, and collects notes for the user; its leaveOut() reports a feature that the bake
// ignores. A `Field` is a JSON value that may be absent; the argument of integer(), number() and
// the like is the default.
#include "models/formats/gltf_material.hpp"

namespace feltbake::importing {
namespace {

ImageWrap wrapOf(const Field& mode) {
  constexpr std::uint64_t kClampToEdge = 33071;
  constexpr std::uint64_t kMirroredRepeat = 33648;
  if (mode.integer(0) == kClampToEdge) return ImageWrap::clamp;
  return mode.integer(0) == kMirroredRepeat ? ImageWrap::mirror : ImageWrap::repeat;
}

/// Returns the index of the texture's image in the model's images, or -1 if it is unusable.
int readImage(GltfFile& file, const Field& texture, Sources& sources) {
  // The candidates are in order of preference. The last two formats are not supported, and produce
  // a note that says so.
  for (const Field& candidate :
       {texture.extension("EXT_texture_webp"), texture, texture.extension("EXT_texture_avif"),
        texture.extension("KHR_texture_basisu"), texture.extension("MSFT_texture_dds")}) {
    if (!candidate["source"]) continue;
    const Field image = file.lookUp("images", candidate["source"]);
    const std::string uri = image["uri"].text();
    const bool isFile = !uri.empty() && !uri.starts_with("data:");
    const std::string name =
        isFile ? withoutFolder(unescaped(uri)) : image["name"].text(image.path());
    if (candidate.path().ends_with("KHR_texture_basisu")) {
      sources.note(fmt::format(
          "The model's image \"{}\" is left out: it is KTX2 with Basis Universal compression "
          "(KHR_texture_basisu). Export the model with PNG, JPEG or WebP textures.",
          name));
      return -1;
    }
    // The first argument identifies the image, so that it is loaded only once.
    return sources.image(isFile ? uri : image.path(), name, [&] {
      return uri.empty() ? file.viewBytes(file.lookUp("bufferViews", image["bufferView"]))
                         : file.uriBytes(uri);
    });
  }
  sources.note(fmt::format("The model's {} has no image in a supported format.", texture.path()));
  return -1;
}

void readTexture(GltfFile& file, const Field& textureInfo, GltfMaterial& result, Sources& sources) {
  const Field texture = file.lookUp("textures", textureInfo["index"]);
  result.material.image = readImage(file, texture, sources);
  if (texture["sampler"]) {
    const Field sampler = file.lookUp("samplers", texture["sampler"]);
    result.material.wrap = {wrapOf(sampler["wrapS"]), wrapOf(sampler["wrapT"])};
  }
  const Field transform = textureInfo.extension("KHR_texture_transform");
  result.uvSet = transform["texCoord"].integer(textureInfo["texCoord"].integer(0));
  const std::vector<double> offset = transform["offset"].numbers({0, 0});
  const std::vector<double> scale = transform["scale"].numbers({1, 1});
  const auto [sin, cos] = portable::sinCos(std::fmod(transform["rotation"].number(0), 2 * kPi));
  // These are the rows of the matrix that takes (u, v, 1) to the UV at which the image is sampled.
  result.imageFromUv = {
      {{cos * scale[0], sin * scale[1], offset[0]}, {-sin * scale[0], cos * scale[1], offset[1]}}};
}

void readAlpha(const Field& json, double opacity, GltfMaterial& result, Sources& sources) {
  const std::string mode = json["alphaMode"].text();
  result.material.alpha = ImageAlpha::opaque;
  if (mode == "BLEND") {
    result.material.alpha = ImageAlpha::blend;
    result.isInvisible = opacity == 0;
    sources.leaveOut("transparency");
  } else if (const double cutoff = json["alphaCutoff"].number(0.5); mode == "MASK" && cutoff > 0) {
    result.material.alpha = ImageAlpha::mask;
    result.isInvisible = opacity < cutoff;
    if (!result.isInvisible) result.material.alphaCutoff = static_cast<float>(cutoff / opacity);
  }
  if (result.isInvisible)
    sources.note(
        fmt::format("\"{}\" cannot be seen, so its faces are left out.", result.material.name));
}

void noteUnsupportedFeatures(const Field& json, Sources& sources) {
  if (json["normalTexture"]) sources.leaveOut("normal maps");
  if (json["occlusionTexture"] || json["pbrMetallicRoughness"]["metallicRoughnessTexture"] ||
      json.extension("KHR_materials_pbrSpecularGlossiness")["specularGlossinessTexture"])
    sources.leaveOut("textures other than base colour");
  if (json["emissiveTexture"] ||
      json["emissiveFactor"].numbers({0, 0, 0}) != std::vector{0.0, 0.0, 0.0})
    sources.leaveOut("emission");
}

}  // namespace

GltfMaterial readGltfMaterial(GltfFile& file, const Field& index, Sources& sources) {
  GltfMaterial result;
  ModelMaterial& material = result.material = {.name = "default", .roughness = 1};
  if (!index) return result;
  const Field json = file.lookUp("materials", index);
  material.name = json["name"].text();
  if (material.name.empty()) material.name = fmt::format("material{}", index.integer());
  material.source = ColorSource::plain;  // The colour is a constant, unless faces add a texture.

  const Field metallic = json["pbrMetallicRoughness"];
  const Field specular = json.extension("KHR_materials_pbrSpecularGlossiness");
  const std::vector<double> color =
      (specular ? specular["diffuseFactor"] : metallic["baseColorFactor"]).numbers({1, 1, 1, 1});
  material.color = Vector3d{clamp01(color[0]), clamp01(color[1]), clamp01(color[2])}.cast<float>();
  material.roughness =
      static_cast<float>(clamp01(specular ? 1 - specular["glossinessFactor"].number(1)
                                          : metallic["roughnessFactor"].number(1)));
  readAlpha(json, clamp01(color[3]), result, sources);
  const Field texture = specular ? specular["diffuseTexture"] : metallic["baseColorTexture"];
  if (texture && !result.isInvisible) readTexture(file, texture, result, sources);
  noteUnsupportedFeatures(json, sources);
  return result;
}

}  // namespace feltbake::importing
