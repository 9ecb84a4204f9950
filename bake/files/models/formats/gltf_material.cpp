#include "models/formats/gltf_material.hpp"

namespace feltbake::importing {
namespace {

ImageWrap wrapOf(const Field& mode) {
  constexpr std::uint64_t kClampToEdge = 33071;
  constexpr std::uint64_t kMirroredRepeat = 33648;
  if (mode.whole(0) == kClampToEdge) return ImageWrap::clamp;
  return mode.whole(0) == kMirroredRepeat ? ImageWrap::mirror : ImageWrap::repeat;
}

int readImage(GltfFile& file, const Field& texture, Sources& sources) {
  // Best first. The last two are not read, and lead to a note that says so.
  for (const Field& holder :
       {texture.extension("EXT_texture_webp"), texture, texture.extension("EXT_texture_avif"),
        texture.extension("KHR_texture_basisu"), texture.extension("MSFT_texture_dds")}) {
    if (!holder["source"]) continue;
    const Field image = file.lookUp("images", holder["source"]);
    const std::string uri = image["uri"].text();
    const bool isFile = !uri.empty() && !uri.starts_with("data:");
    const std::string name =
        isFile ? withoutFolder(unescaped(uri)) : image["name"].text(image.path());
    if (holder.path().ends_with("KHR_texture_basisu")) {
      sources.note(fmt::format(
          "The model's image \"{}\" is left out: it is KTX2 with Basis Universal compression "
          "(KHR_texture_basisu). Export the model with PNG, JPEG or WebP textures.",
          name));
      return -1;
    }
    return sources.image(isFile ? uri : image.path(), name, [&] {
      return uri.empty() ? file.viewBytes(file.lookUp("bufferViews", image["bufferView"]))
                         : file.uriBytes(uri);
    });
  }
  sources.note(fmt::format("The model's {} has no image of a kind that is read.", texture.path()));
  return -1;
}

void readTexture(GltfFile& file, const Field& use, GltfMaterial& to, Sources& sources) {
  const Field texture = file.lookUp("textures", use["index"]);
  to.material.image = readImage(file, texture, sources);
  if (texture["sampler"]) {
    const Field sampler = file.lookUp("samplers", texture["sampler"]);
    to.material.wrap = {wrapOf(sampler["wrapS"]), wrapOf(sampler["wrapT"])};
  }
  const Field transform = use.extension("KHR_texture_transform");
  to.uvSet = transform["texCoord"].whole(use["texCoord"].whole(0));
  const std::vector<double> offset = transform["offset"].numbers({0, 0});
  const std::vector<double> scale = transform["scale"].numbers({1, 1});
  const auto [sin, cos] = portable::sinCos(std::fmod(transform["rotation"].number(0), 2 * kPi));
  to.imageFromUv = {
      {{cos * scale[0], sin * scale[1], offset[0]}, {-sin * scale[0], cos * scale[1], offset[1]}}};
}

void readAlpha(const Field& from, double opacity, GltfMaterial& to, Sources& sources) {
  const std::string mode = from["alphaMode"].text();
  to.material.alpha = ImageAlpha::opaque;
  if (mode == "BLEND") {
    to.material.alpha = ImageAlpha::blend;
    to.isInvisible = opacity == 0;
    sources.leaveOut("transparency");
  } else if (const double cutoff = from["alphaCutoff"].number(0.5); mode == "MASK" && cutoff > 0) {
    to.material.alpha = ImageAlpha::mask;
    to.isInvisible = opacity < cutoff;
    if (!to.isInvisible) to.material.alphaCutoff = static_cast<float>(cutoff / opacity);
  }
  if (to.isInvisible)
    sources.note(
        fmt::format("\"{}\" cannot be seen, so its faces are left out.", to.material.name));
}

void noteTheRest(const Field& from, Sources& sources) {
  if (from["normalTexture"]) sources.leaveOut("normal maps");
  if (from["occlusionTexture"] || from["pbrMetallicRoughness"]["metallicRoughnessTexture"] ||
      from.extension("KHR_materials_pbrSpecularGlossiness")["specularGlossinessTexture"])
    sources.leaveOut("textures other than base colour");
  if (from["emissiveTexture"] ||
      from["emissiveFactor"].numbers({0, 0, 0}) != std::vector{0.0, 0.0, 0.0})
    sources.leaveOut("emission");
}

}  // namespace

GltfMaterial readGltfMaterial(GltfFile& file, const Field& index, Sources& sources) {
  GltfMaterial to;
  ModelMaterial& material = to.material = {.name = "default", .roughness = 1};
  if (!index) return to;
  const Field from = file.lookUp("materials", index);
  material.name = from["name"].text();
  if (material.name.empty()) material.name = fmt::format("material{}", index.whole());
  material.source = ColorSource::plain;

  const Field metallic = from["pbrMetallicRoughness"];
  const Field specular = from.extension("KHR_materials_pbrSpecularGlossiness");
  const std::vector<double> color =
      (specular ? specular["diffuseFactor"] : metallic["baseColorFactor"]).numbers({1, 1, 1, 1});
  material.color = Vector3d{clamp01(color[0]), clamp01(color[1]), clamp01(color[2])}.cast<float>();
  material.roughness =
      static_cast<float>(clamp01(specular ? 1 - specular["glossinessFactor"].number(1)
                                          : metallic["roughnessFactor"].number(1)));
  readAlpha(from, clamp01(color[3]), to, sources);
  const Field texture = specular ? specular["diffuseTexture"] : metallic["baseColorTexture"];
  if (texture && !to.isInvisible) readTexture(file, texture, to, sources);
  noteTheRest(from, sources);
  return to;
}

}  // namespace feltbake::importing
