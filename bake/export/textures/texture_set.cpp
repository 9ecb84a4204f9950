// The texture-set export, which writes the stock-material asset as PNG files in one engine's
// conventions, with an OBJ mesh.
#include "export/textures/texture_set.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "export/stock/stock_asset.hpp"
#include "export/textures/obj_file.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {
namespace {

/// What one channel of the packed texture holds. Felt is not metallic, so its metalness is `zero`.
enum class PackedChannel : std::uint8_t { none, zero, one, occlusion, roughness, smoothness };

struct Conventions {
  std::string_view suffix;  ///< The end of the packed texture's name.
  std::array<PackedChannel, 4> channels;
  bool isGreenUp;  ///< Whether the normal map's green points up, as in OpenGL, and not down.
  double unitsPerMetre;
};

/// Returns an engine's conventions. Its import instructions are in templates/.
const Conventions& conventionsOf(TextureTarget target) {
  using enum PackedChannel;
  static constexpr std::array<Conventions, 3> kConventions = {{
      // Unity's URP and HDRP. Blue is HDRP's detail mask.
      {"MASK", {zero, occlusion, one, smoothness}, /*isGreenUp=*/true, /*unitsPerMetre=*/1},
      // Unreal Engine.
      {"ORM", {occlusion, roughness, zero, none}, /*isGreenUp=*/false, /*unitsPerMetre=*/100},
      // glTF, and the engines that follow it.
      {"ORM", {occlusion, roughness, zero, none}, /*isGreenUp=*/true, /*unitsPerMetre=*/1},
  }};
  return kConventions[static_cast<std::size_t>(target)];
}

ByteImage packedTexture(const ByteImage& occlusionRoughness, const Conventions& conventions) {
  const auto channelCount =
      std::find(conventions.channels.begin(), conventions.channels.end(), PackedChannel::none) -
      conventions.channels.begin();
  ByteImage packed{
      occlusionRoughness.width, occlusionRoughness.height, static_cast<int>(channelCount), {}};
  for (std::size_t i = 0; i < occlusionRoughness.samples.size(); i += occlusionRoughness.channels) {
    // Unreal has no setting for the strength of occlusion, so it is applied here.
    const auto occlusion = static_cast<int>(
        std::lround(255 - kOcclusionStrength * (255 - occlusionRoughness.samples[i])));
    const int roughness = occlusionRoughness.samples[i + 1];
    const std::array values = {0,         0,         255,
                               occlusion, roughness, 255 - roughness};  // By PackedChannel.
    for (const PackedChannel channel : std::span(conventions.channels).first(channelCount))
      packed.samples.push_back(
          static_cast<std::uint8_t>(values[static_cast<std::size_t>(channel)]));
  }
  return packed;
}

void flipGreen(ByteImage& normals) {
  for (std::size_t i = 1; i < normals.samples.size(); i += normals.channels)
    normals.samples[i] = 255 - normals.samples[i];
}

/// Returns `name` with an underscore for each character that could not safely be part of a file's
/// name, or of a name in an OBJ file.
std::string assetNameOf(std::string name) {
  constexpr std::size_t kMaxBytes = 200;
  if (name.size() > kMaxBytes)
    throw inputError("the name is too long for a file's name; give a shorter one with --name");
  std::replace_if(
      name.begin(), name.end(),
      [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0 && c != '-'; }, '_');
  return name;
}

std::string mtlFile(const std::string& name, bool hasFringe) {
  std::string text = fmt::format("newmtl M_{0}\nKd 1 1 1\nKs 0 0 0\nmap_Kd T_{0}_BC.png\n", name);
  if (hasFringe) {
    text += fmt::format(
        "\nnewmtl M_{0}_Fringe\nKd 1 1 1\nKs 0 0 0\nmap_Kd T_{0}_FRINGE.png\nmap_d "
        "T_{0}_FRINGE.png\n",
        name);
  }
  return text;
}

/// Returns a sentence on which meshes the textures fit.
std::string_view meshAdviceFor(const StockAsset& asset, const ExportOptions& options) {
  if (asset.isSwatch()) return "The textures repeat in both directions, so they fit any flat UVs.";
  if (const DrawMesh* model = asset.surface.model()) {
    return model->hasModelUvs
               ? "The textures are on your model's own UVs, so they also fit your own file, with "
                 "its rig."
               : "The textures are on new UVs, so they fit only this mesh and not your own file.";
  }
  return options.isEquirect ? "The textures are equirectangular, so they also fit a stock sphere."
                            : "The textures fit only this mesh. For a stock sphere, export with "
                              "--layout equirect.";
}

std::string instructionsFor(const StockAsset& asset, const ExportOptions& options,
                            const std::string& name) {
  const auto part = [&](const std::string& suffix) {
    return fmt::format(fmt::runtime(templateFile("textures", nameOf(options.target) + suffix)),
                       fmt::arg("name", name));
  };
  return fmt::format("{}{}\n{}\n", part(".txt"), asset.fringe ? part("_fringe.txt") : "",
                     meshAdviceFor(asset, options));
}

ExportFiles filesOfAsset(const StockAsset& asset, const ExportOptions& options) {
  const Conventions& conventions = conventionsOf(options.target);
  const std::string name = assetNameOf(asset.name);
  FlatFelt maps = asset.textures();
  if (!conventions.isGreenUp) flipGreen(maps.normal);
  const std::array<std::pair<std::string_view, ByteImage>, 3> images = {
      {{"BC", std::move(maps.baseColor)},
       {"N", std::move(maps.normal)},
       {conventions.suffix, packedTexture(maps.occlusionRoughness, conventions)}}};
  std::array<Bytes, images.size()> pngs;
  forEachIndex(images.size(), [&](std::size_t i) { pngs[i] = pngFile(images[i].second); });
  ExportFiles files;
  for (std::size_t i = 0; i < images.size(); ++i)
    files[fmt::format("T_{}_{}.png", name, images[i].first)] = std::move(pngs[i]);

  const std::string meshName = "SM_" + name;
  ObjWriter obj(meshName + ".mtl", asset.metresPerMm * conventions.unitsPerMetre);
  obj.addMesh(asset.mesh, meshName, "M_" + name);
  if (asset.fringe) {
    obj.addMesh(asset.fringe->cards, meshName + "_Fringe", fmt::format("M_{}_Fringe", name));
    files[fmt::format("T_{}_FRINGE.png", name)] = asset.fringe->png;
  }
  files[meshName + ".obj"] = bytesOf(obj.text());
  files[meshName + ".mtl"] = bytesOf(mtlFile(name, asset.fringe.has_value()));
  files["README.txt"] = bytesOf(instructionsFor(asset, options, name));
  return files;
}

StockAsset textureSetAsset(const Bake& bake, const ExportOptions& options) {
  if (options.isEquirect && !isBall(bake.manifest))
    throw inputError("--layout equirect is for a ball; a swatch or a model keeps its own UVs");
  // No tier applies, so these sizes only set the fringe to about 5,000 cards, which a game can
  // afford.
  constexpr StockFormat kFormat = {.vertexBytes = 0,
                                   .cardBytes = 150,
                                   .strayPointBytes = 0,
                                   .unlimitedFringeBytes = 1'000'000,
                                   .needsPowersOfTwo = true};
  return {bake, options, kFormat};
}

}  // namespace

ExportFiles textureSetFiles(const Bake& bake, const ExportOptions& options) {
  return filesOfAsset(textureSetAsset(bake, options), options);
}

ExportResult exportTextures(const ExportOptions& options) {
  const Bake bake = openForExport(options);
  const StockAsset asset = textureSetAsset(bake, options);
  const ExportFiles files = filesOfAsset(asset, options);
  writeExport(options, bake, files);
  return {fmt::format("its README.txt has the import settings. {}", meshAdviceFor(asset, options)),
          bytesIn(files), asset.triangles()};
}

}  // namespace feltbake
