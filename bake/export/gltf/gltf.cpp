// The glTF export: a mesh with a stock material, into whose textures the felt's fibres are
// flattened, and optionally a fringe, shells and strays. Shells are translucent copies of the mesh
// that are textured with fibres.
#include "export/gltf/gltf.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "export/common/export_files.hpp"
#include "export/common/flat_felt.hpp"
#include "export/common/tier_model.hpp"
#include "export/common/tiers.hpp"
#include "export/gltf/gltf_fringe.hpp"
#include "export/gltf/gltf_fuzz.hpp"
#include "shading/pile.hpp"

namespace feltbake {
namespace {

using tinygltf::Value;

/// The bytes of a tier that are reserved for the file's JSON.
constexpr std::size_t kJsonBytes = 12'000;
/// The maximum fraction of a tier's bytes for a model's mesh.
constexpr double kMaxMeshFraction = 0.62;
/// The maximum fraction for the mesh and its fringe together.
constexpr double kMaxGeometryFraction = 0.78;
/// The size of a position, a normal, a tangent and a UV.
constexpr std::size_t kVertexBytes = 48;
/// A model's textures are shrunk until they fit, but not below this width.
constexpr int kMinTextureWidth = 64;

/// The encoded textures, in this order: base colour, normal, occlusion and roughness, and
/// anisotropy. A lossy tier omits the anisotropy, which is visible only from close by.
using TextureFiles = std::vector<Bytes>;

TextureFiles encodeAll(const std::vector<ByteImage>& images,
                       const std::function<Bytes(const ByteImage&)>& encode) {
  TextureFiles files(images.size());
  forEachIndex(files.size(), [&](std::size_t i) { files[i] = encode(images[i]); });
  return files;
}

/// Encodes the textures as JPEG at the best quality that fits in `bytes`. Returns none if even the
/// worst quality does not fit.
TextureFiles fitTextures(FlatFelt maps, std::size_t bytes) {
  const std::vector<ByteImage> images = {std::move(maps.baseColor), std::move(maps.normal),
                                         halved(maps.occlusionRoughness)};
  const auto at = [&](int quality) {
    return encodeAll(images, [&](const ByteImage& image) { return jpegFile(image, quality); });
  };
  const int quality = largestThatFits(kWorstQuality, kBestQuality, [&](int tried) {
    const TextureFiles files = at(tried);
    return files[0].size() + files[1].size() + files[2].size() <= bytes;
  });
  if (quality < kWorstQuality) return {};
  return at(quality);
}

/// Adds the textures to `glb`, and returns the material that uses them. `felt` holds the bake's
/// shading constants, and `repeats` says whether the textures tile.
tinygltf::Material feltMaterial(GlbBuilder& glb, const TextureFiles& files, const Material& felt,
                                bool repeats) {
  tinygltf::Material material = matteMaterial();
  const int color = glb.addTexture("base colour", files[0], repeats);
  const int packed = glb.addTexture("occlusion and roughness", files[2], repeats);
  material.pbrMetallicRoughness.baseColorTexture.index = color;
  material.pbrMetallicRoughness.metallicRoughnessTexture.index = packed;
  material.occlusionTexture.index = packed;
  // Bright felt scatters back much of the light that occlusion would remove.
  material.occlusionTexture.strength = 0.5;
  material.normalTexture.index = glb.addTexture("normal", files[1], repeats);
  addSheen(material, felt, color);
  if (files.size() < 4) return material;
  // layStrength says how strongly the fibres are combed one way, from 0 to 1.
  material.extensions["KHR_materials_anisotropy"] = Value(Value::Object{
      {"anisotropyStrength",
       Value(std::sqrt(static_cast<double>(felt.layStrength)) * (1 - felt.wetness))},
      {"anisotropyTexture", textureReference(glb.addTexture("anisotropy", files[3], repeats))},
  });
  return material;
}

/// Returns a fraction of the tier's bytes that remain after the strays.
std::size_t bytesFor(double byteFraction, const Bake& bake, const ExportOptions& options) {
  const std::size_t limit = limitsOf(options.tier).bytes;
  // Strays that take more than half of the tier are unlikely to fit at all.
  const std::size_t available =
      limit - (options.strays ? std::min(strayBytes(bake), limit / 2) : 0);
  return static_cast<std::size_t>(byteFraction * static_cast<double>(available));
}

/// Returns the fringe's budget beside a mesh of `meshBytes`. Without a size limit, the budget grows
/// with the textures.
std::size_t fringeBytes(const Bake& bake, const ExportOptions& options, std::size_t meshBytes) {
  constexpr std::size_t kBytesPerTexel = 2;
  constexpr std::size_t kMinWidth = 256;
  if (options.tier == Tier::full)
    return kBytesPerTexel * square(std::max<std::size_t>(options.textureSize, kMinWidth));
  const std::size_t geometry = bytesFor(kMaxGeometryFraction, bake, options);
  return std::min(bytesFor(fringeByteFraction(bake.manifest.material), bake, options),
                  geometry - std::min(meshBytes, geometry));
}

/// Returns a model's bake with its mesh simplified enough to leave space for the textures and
/// fringe.
Bake fittedModel(const Bake& bake, const ExportOptions& options, int width) {
  const double byteFraction = std::min(
      kMaxMeshFraction,
      kMaxGeometryFraction - (options.fringe ? fringeByteFraction(bake.manifest.material) : 0));
  return fitModelToTier(bake, options,
                        {bytesFor(byteFraction, bake, options), kVertexBytes, width});
}

/// Builds the .glb with textures `width` texels wide, or returns nothing if they do not fit the
/// tier. `scale` is in metres per millimetre.
std::optional<Bytes> buildGlb(const Bake& bake, const ExportOptions& options, int width,
                              double scale) {
  const Material& material = bake.manifest.material;
  const TierLimits& limits = limitsOf(options.tier);
  const bool isFull = options.tier == Tier::full;
  const bool isModel = bake.manifest.mesh.has_value();
  const int segments = isFull ? options.segments : std::min(options.segments, limits.segments);
  const BakedSurface surface = surfaceForMesh(bake, segments);
  const Atlas atlas = Atlas::even(surface.shape());
  // periodMm is the distance at which a swatch repeats, and is 0 on any other surface.
  const bool repeats = surface.shape().facts.periodMm > 0;
  // A swatch has no outline to soften.
  const bool hasFringe = options.fringe && (!repeats || isLongPile(material));
  // Without a fringe, the mesh lies at the felt's visible surface, which is napSink of the way up
  // its layer of fibres.
  const ReliefMesh mesh = buildReliefMesh(
      surface, atlas, segments, hasFringe ? altitudeUnderFringe(material) : material.napSink);

  GlbBuilder glb;
  tinygltf::Primitive primitive = addGeometry(glb, mesh, scale);
  primitive.attributes["TANGENT"] = glb.addAttribute(mesh.tangents);
  primitive.attributes["TEXCOORD_0"] = glb.addAttribute(mesh.uvs);
  // The felt is the root node. Its textures are added last, so that they can use the remaining
  // bytes.
  const std::string name = nameOf(options, bake);
  glb.addPart(name, primitive, {});
  if (options.shells > 0) addShells(glb, bake, surface, segments, options.shells, scale);
  if (hasFringe)
    addFringe(glb, bake, mesh, atlas, fringeBytes(bake, options, glb.dataBytes()), scale);
  if (options.strays) addStrays(glb, bake, surface.shape(), scale);

  FlatFelt maps = flattenFelt(bake, surface, atlas, width);
  // The JSON holds the name three times: for the node, the mesh and the material.
  const std::size_t spent = std::min(glb.dataBytes() + kJsonBytes + 3 * name.size(), limits.bytes);
  const TextureFiles files =
      isFull ? encodeAll({maps.baseColor, maps.normal, maps.occlusionRoughness, maps.anisotropy},
                         pngFile)
             : fitTextures(std::move(maps), limits.bytes - spent);
  if (files.empty()) return std::nullopt;
  tinygltf::Material felt = feltMaterial(glb, files, material, repeats);
  felt.doubleSided = isModel;  // A model's mesh may be open.
  glb.setMaterial(/*part=*/0, felt);
  return glb.finish();
}

/// Returns the result of buildGlb(), or throws if it did not fit the tier.
Bytes requireFitted(std::optional<Bytes> file, Tier tier) {
  if (file) return std::move(*file);
  throw inputError(
      "the export does not fit the {} of --tier {}; lower --texture-size, leave out --shells "
      "and --strays, or choose a larger tier",
      describeBytes(limitsOf(tier).bytes), nameOf(tier));
}

Bytes glbOfModel(const Bake& bake, const ExportOptions& options) {
  const double scale = metresPerMm(options, *surfaceOf(bake));
  if (options.tier == Tier::full)
    return requireFitted(buildGlb(bake, options, options.textureSize, scale), options.tier);
  int width = std::min(options.textureSize, limitsOf(options.tier).modelStockAtlasWidth);
  const Bake fitted = fittedModel(bake, options, width);
  std::optional<Bytes> file;
  // Each try shrinks the textures to three quarters of their width, rounded down to a multiple of
  // 4.
  for (; !file && width >= kMinTextureWidth; width = width * 3 / 16 * 4)
    file = buildGlb(fitted, options, width, scale);
  return requireFitted(std::move(file), options.tier);
}

}  // namespace

Bytes glbWithoutModel(const Bake& bake, const ExportOptions& options) {
  // Only a third of the width of a ball's atlas is seen at once, but half or all of a swatch's
  // texture is, so a swatch needs fewer texels.
  const int tierWidth = limitsOf(options.tier).stockAtlasWidth / (isBall(bake.manifest) ? 1 : 2);
  const int width =
      options.tier == Tier::full ? options.textureSize : std::min(options.textureSize, tierWidth);
  return requireFitted(buildGlb(bake, options, width, metresPerMm(options, *surfaceOf(bake))),
                       options.tier);
}

std::string exportGltf(const ExportOptions& options) {
  const Bake bake = requireDrawable(openBake(options.bake));
  if (bake.manifest.mesh && options.shells > 0)
    throw inputError("--shells is for a ball or a swatch; a model uses its fringe instead");
  const Bytes glb = (bake.manifest.mesh ? glbOfModel : glbWithoutModel)(bake, options);
  writeGlb(options, bake, glb);
  return fmt::format("import the file as it is: it is in metres, with +Y up. It takes {}{}",
                     describeBytes(glb.size()),
                     options.tier == Tier::full ? "; --tier sets a limit" : "");
}

}  // namespace feltbake
