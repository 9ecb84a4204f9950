#include "export/stock/stock_asset.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "export/common/export_files.hpp"
#include "export/common/tier_model.hpp"
#include "export/common/tiers.hpp"
#include "shading/pile.hpp"

namespace feltbake {
namespace {

/// The maximum fraction of a tier's bytes for a model's mesh.
constexpr double kMaxMeshFraction = 0.62;
/// The maximum fraction for the mesh and its fringe together.
constexpr double kMaxGeometryFraction = 0.78;
/// A model's textures are shrunk until they fit, but not below this width.
constexpr int kMinTextureWidth = 64;

int textureWidthFor(const Manifest& manifest, const ExportOptions& options) {
  if (options.tier == Tier::full) return options.textureSize;
  const TierLimits& limits = limitsOf(options.tier);
  // Only a third of the width of a ball's atlas is seen at once, but half or all of a swatch's
  // texture is, so a swatch needs fewer texels.
  return std::min(options.textureSize, manifest.mesh
                                           ? limits.modelStockAtlasWidth
                                           : limits.stockAtlasWidth / (isBall(manifest) ? 1 : 2));
}

/// Returns a fraction of the tier's bytes that remain after the strays.
std::size_t bytesFor(double fraction, const Bake& bake, const ExportOptions& options,
                     const StockFormat& format) {
  const std::size_t limit = limitsOf(options.tier).bytes;
  std::size_t strayBytes = 0;
  for (const Strand& stray : options.strays ? loadStrays(bake) : std::vector<Strand>())
    strayBytes += format.strayPointBytes * stray.pointsMm.size();
  // Strays that take more than half of the tier are unlikely to fit at all.
  return static_cast<std::size_t>(fraction *
                                  static_cast<double>(limit - std::min(strayBytes, limit / 2)));
}

/// Returns the fringe's budget beside a mesh of `meshBytes`.
std::size_t fringeBytes(const Bake& bake, const ExportOptions& options, const StockFormat& format,
                        std::size_t meshBytes) {
  constexpr std::size_t kTexelsPerCard = 100;
  constexpr std::size_t kMinWidth = 256;
  if (options.tier == Tier::full) {
    if (format.unlimitedFringeBytes > 0) return format.unlimitedFringeBytes;
    return format.cardBytes * square(std::max<std::size_t>(options.textureSize, kMinWidth)) /
           kTexelsPerCard;
  }
  const std::size_t geometry = bytesFor(kMaxGeometryFraction, bake, options, format);
  return std::min(bytesFor(fringeByteFraction(bake.manifest.material), bake, options, format),
                  geometry - std::min(meshBytes, geometry));
}

/// Returns the bake, with a model simplified enough to leave space for the textures and fringe.
Bake fittedToTier(const Bake& bake, const ExportOptions& options, const StockFormat& format,
                  int textureWidth) {
  if (!bake.manifest.mesh || options.tier == Tier::full) return bake;
  const double fraction = std::min(
      kMaxMeshFraction,
      kMaxGeometryFraction - (options.fringe ? fringeByteFraction(bake.manifest.material) : 0));
  // ModelBudget adds the size of two triangles with 16-bit indices.
  constexpr std::size_t kIndexBytes = 6 * sizeof(std::uint16_t);
  return fitModelToTier(
      bake, options,
      {bytesFor(fraction, bake, options, format), format.vertexBytes - kIndexBytes, textureWidth});
}

Atlas atlasFor(const Surface& surface, const ExportOptions& options, const StockFormat& format) {
  const Atlas atlas = options.isEquirect ? Atlas::plain(surface) : Atlas::even(surface);
  return format.needsPowersOfTwo ? atlas.withPowerOfTwoHeight() : atlas;
}

EncodedTextures encodeAll(const FlatFelt& maps,
                          const std::function<Bytes(const ByteImage&)>& encode) {
  const std::array images = {&maps.baseColor, &maps.normal, &maps.occlusionRoughness,
                             &maps.anisotropy};
  std::array<Bytes, images.size()> files;
  forEachIndex(files.size(), [&](std::size_t i) {
    if (!images[i]->samples.empty()) files[i] = encode(*images[i]);
  });
  return {std::move(files[0]), std::move(files[1]), std::move(files[2]), std::move(files[3])};
}

/// Returns every eighth band of eight rows, which is one row of JPEG blocks.
ByteImage sampleOf(const ByteImage& image) {
  constexpr int kBlockRows = 8;
  constexpr int kStride = 8;
  ByteImage sample{image.width, 0, image.channels, {}};
  const std::size_t rowBytes = static_cast<std::size_t>(image.width) * image.channels;
  for (int y = 0; y < image.height; ++y) {
    if (y / kBlockRows % kStride != 0) continue;
    append(sample.samples, ByteView(image.samples).subspan(y * rowBytes, rowBytes));
    ++sample.height;
  }
  return sample;
}

EncodedTextures encodeJpegs(const FlatFelt& maps, int quality) {
  return encodeAll(maps, [&](const ByteImage& image) { return jpegFile(image, quality); });
}

std::size_t bytesIn(const EncodedTextures& files) {
  return files.baseColor.size() + files.normal.size() + files.occlusionRoughness.size();
}

/// Encodes the textures as JPEG at the best quality that fits in `bytes`, if there is one.
std::optional<EncodedTextures> fitTextures(FlatFelt maps, std::size_t bytes) {
  maps.occlusionRoughness = halved(maps.occlusionRoughness);
  maps.anisotropy = {};
  // Encoding is slow, so the search runs on a sample of the rows. Whole files are encoded only to
  // check its answer, and to correct the ratio between their size and the sample's.
  const FlatFelt sample = {
      sampleOf(maps.baseColor), sampleOf(maps.normal), sampleOf(maps.occlusionRoughness), {}};
  std::map<int, double> sampleBytes;
  const auto sampleBytesAt = [&](int quality) {
    double& size = sampleBytes[quality];
    if (size == 0) size = static_cast<double>(bytesIn(encodeJpegs(sample, quality)));
    return size;
  };
  double ratio = static_cast<double>(maps.baseColor.height) / sample.baseColor.height;
  std::optional<EncodedTextures> best;
  // The qualities from `low` to `high` have not been ruled out.
  for (int low = kWorstQuality, high = kBestQuality; low <= high;) {
    const int predicted = largestThatFits(low, high, [&](int quality) {
      return ratio * sampleBytesAt(quality) <= static_cast<double>(bytes);
    });
    if (predicted < low && best) break;
    const int quality = std::max(predicted, low);
    EncodedTextures files = encodeJpegs(maps, quality);
    ratio = static_cast<double>(bytesIn(files)) / sampleBytesAt(quality);
    if (bytesIn(files) > bytes) {
      high = quality - 1;
    } else {
      low = quality + 1;
      best = std::move(files);
    }
  }
  return best;
}

}  // namespace

StockAsset::StockAsset(const Bake& source, const ExportOptions& options, const StockFormat& format)
    : options_(options),
      textureWidth_(textureWidthFor(source.manifest, options)),
      name(nameOf(options, source)),
      metresPerMm(feltbake::metresPerMm(options, *surfaceOf(source))),
      bake(fittedToTier(source, options, format, textureWidth_)),
      segments(options.tier == Tier::full
                   ? options.segments
                   : std::min(options.segments, limitsOf(options.tier).segments)),
      surface(surfaceForMesh(bake, segments)),
      atlas(atlasFor(surface.shape(), options, format)) {
  // A swatch has no outline to soften.
  const bool hasFringe = options.fringe && (!isSwatch() || isLongPile(material()));
  // Without a fringe, the mesh lies at the felt's visible surface, which is napSink of the way up
  // its layer of fibres.
  mesh = buildReliefMesh(surface, atlas, segments,
                         hasFringe ? kAltitudeUnderFringe : material().napSink);
  // An equirectangular normal map holds all the slopes, so that it also fits a smooth sphere.
  if (options.isEquirect) mesh.normals = mesh.baseNormals;
  if (!hasFringe) return;
  const std::size_t meshBytes = format.vertexBytes * mesh.positionsMm.size();
  fringe = buildFringe(bake, mesh, atlas,
                       {fringeBytes(bake, options, format, meshBytes), format.cardBytes},
                       /*withStrays=*/!options.strays);
}

FlatFelt StockAsset::texturesAt(int width) const {
  return flattenFelt(bake, options_.isEquirect ? nullptr : &surface, atlas, width,
                     /*withStrays=*/!options_.strays);
}

EncodedTextures StockAsset::encodedTextures(std::size_t spentBytes, bool withAnisotropy) const {
  if (options_.tier == Tier::full) {
    FlatFelt maps = textures();
    if (!withAnisotropy) maps.anisotropy = {};
    return encodeAll(maps, pngFile);
  }
  const std::size_t limit = limitsOf(options_.tier).bytes;
  const int minWidth = bake.manifest.mesh ? kMinTextureWidth : textureWidth_;
  // Each try shrinks the textures to three quarters of their width, rounded down to a multiple of
  // 4.
  for (int width = textureWidth_; spentBytes < limit && width >= minWidth;
       width = width * 3 / 16 * 4) {
    if (auto files = fitTextures(texturesAt(width), limit - spentBytes)) return std::move(*files);
  }
  throw inputError(
      "the export does not fit the {} of --tier {}; lower --texture-size, leave out {}--strays, or "
      "choose a larger tier",
      describeBytes(limit), nameOf(options_.tier), options_.shells > 0 ? "--shells and " : "");
}

}  // namespace feltbake
