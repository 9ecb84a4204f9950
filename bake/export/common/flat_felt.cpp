// Flattens the felt's layers of fibres into ordinary PBR textures, for engines that do not run our
// shaders. Each texel composites the nap as seen from straight above, with the loft and the
// strays over it.
//
// `sky` is always sky visibility, and Material::napMeanLight[0] is its mean over the nap. In this
// file "loose" fibres are those in the nap's upper layers, and not the loft or the strays.
#include "export/common/flat_felt.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "base/widest.hpp"
#include "export/common/flat_nap.hpp"
#include "export/common/stray_cover.hpp"
#include "export/common/texel_geometry.hpp"
#include "outputs/fibre_response.hpp"
#include "shading/felt_colors.hpp"
#include "surface/mesh/shape.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Bakes micro-shadowing into an albedo, because a stock material has none. `skyOverMean` is the
/// fibre's sky visibility minus the mean. The gaps in an upright pile are darker, unless its fibres
/// are pale enough to light them.
float shadowed(const Material& material, float albedo, float skyOverMean) {
  constexpr float kFeltContrast = 0.65F;
  const float pileContrast = 0.3F + 0.8F * (1 - albedo);
  // napUpright is the sine of the fibres' elevation: 0 for flat felt and 1 for upright pile.
  return albedo * (1 + mix(kFeltContrast, pileContrast, material.napUpright) * skyOverMean);
}

/// The height of a fully lit fibre above a buried one, as shown in the normal map.
constexpr double kFibreReliefMm = 0.07;

/// The loft's shadow is its coverage, blurred by shrinking the map to this width.
constexpr int kLoftShadowWidth = 512;
/// The fraction of the light that the loft blocks at full coverage.
constexpr float kLoftShadow = 0.5F;
/// The gain in brightness per unit of the loft's local contrast in coverage. Tuned by eye.
constexpr float kLoftContrast = 0.3F;
/// The sky visibility of the loft's fibres.
constexpr float kLoftSky = 0.75F;
/// The sky visibility of the strays. It exceeds 1 because they also catch light from the side.
constexpr float kStraySky = 1.2F;
/// The relief of the loft for each millimetre of its mean height, and the relief of the strays, in
/// multiples of kFibreReliefMm. Both were tuned by eye.
constexpr float kLoftReliefPerMm = 3;
constexpr float kStrayRelief = 1.5F;

/// The roughness of fibres is clamped to this minimum. A stock material cannot break a reflection
/// into glints, so wet felt would otherwise look like plastic.
constexpr float kMinFibreRoughness = 0.55F;

float medianOf(Eigen::ArrayXf values) {
  const auto middle = values.begin() + values.size() / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// Encodes `row`, which is one texel high and has four channels, into row `y` of an RGB image.
void storeRow(FloatImage& row, PixelFormat format, int y, ByteImage& image) {
  const std::size_t width = row.width;
  Bytes rgba(4 * width);
  encodeTexels(format, row.planes(), width, rgba.data());
  std::uint8_t* rgb = &image.samples[3 * width * y];
  for (std::size_t x = 0; x < width; ++x) std::copy_n(&rgba[4 * x], 3, &rgb[3 * x]);
}

/// Converts a vector from (east, north) to the mesh's tangent space at a texel.
Vector2d toTangentSpace(const TexelGeometry& texel, const Vector2d& along) {
  const Vector2d tangent = texel.vector(TexelGeometry::tangent);
  return {along.dot(tangent), along.dot(Vector2d(-tangent.y(), tangent.x()))};
}

class Flattener {
 public:
  Flattener(const Bake& bake, const Atlas& atlas, int width, bool withStrays)
      : surface_(bake, width,
                 {MapId::albedo, MapId::microNormal, MapId::aoDepth, MapId::roughness,
                  MapId::fiberDensity, MapId::fiberDirection, MapId::seamDistance, MapId::puttyMask,
                  MapId::inkMask, MapId::loftCover}),
        blurred_(bake, std::min(width, kLoftShadowWidth), {MapId::loftCover}),
        feltColors_(feltColors(bake)),
        nap_(bake, width),
        atlas_(atlas),
        width_(width),
        height_(atlas.heightFor(width)),
        loftRelief_(kLoftReliefPerMm * bake.manifest.material.loftHeightMm) {
    if (surface_.model() != nullptr) model_.emplace(loadMesh(bake));
    if (withStrays) strays_ = strayCover(bake, surface_.shape(), width);
  }

  /// Computes the four textures. `meshSurface` holds the coarser maps that the mesh was built from,
  /// whose slopes the normal map must leave out.
  FlatFelt run(const BakedSurface* meshSurface) {
    FlatFelt maps;
    for (ByteImage* image :
         {&maps.baseColor, &maps.normal, &maps.occlusionRoughness, &maps.anisotropy})
      *image = {width_, height_, 3, Bytes(std::size_t{3} * width_ * height_)};
    relief_ = FloatImage(width_, height_, 1);
    // Each row is encoded as soon as it is shaded, except for a swatch's colour, which is adjusted.
    const bool isSwatch = surface_.shape().facts.periodMm > 0;
    FloatImage swatchColor(width_, isSwatch ? height_ : 0, 3);
    forEachRow(height_, [&](int y) {
      const std::vector<TexelGeometry> texels = geometryOfRow(surface_, atlas_, width_, y);
      const FloatImage blank(width_, 1, 4);
      Row row = {blank, blank, blank};
      withWidestVectors([&] {
        for (int x = 0; x < width_; ++x) shadeTexel(texels[x], x, y, row);
      });
      if (isSwatch) {
        for (int c = 0; c < 3; ++c)
          std::copy_n(row.color.planes()[c], width_, &swatchColor.at(0, y, c));
      } else {
        storeRow(row.color, PixelFormat::rgba8Srgb, y, maps.baseColor);
      }
      storeRow(row.occlusionRoughness, PixelFormat::rgba8, y, maps.occlusionRoughness);
      storeRow(row.anisotropy, PixelFormat::rgba8, y, maps.anisotropy);
    });
    if (isSwatch) evenOutFibres(swatchColor);
    forEachRow(height_, [&](int y) {
      const std::vector<TexelGeometry> texels = geometryOfRow(surface_, atlas_, width_, y);
      FloatImage row(width_, 1, 4);
      for (int x = 0; x < width_; ++x) {
        const Vector2d slope = slopeAt(texels[x], x, y, meshSurface);
        const Vector3d normal = Vector3d(-slope.x(), -slope.y(), 1).normalized();
        for (int c = 0; c < 3; ++c) row.at(x, 0, c) = static_cast<float>(0.5 + 0.5 * normal[c]);
      }
      storeRow(row, PixelFormat::rgba8, y, maps.normal);
      if (!isSwatch) return;
      for (int c = 0; c < 3; ++c) std::copy_n(&swatchColor.at(0, y, c), width_, row.planes()[c]);
      storeRow(row, PixelFormat::rgba8Srgb, y, maps.baseColor);
    });
    return maps;
  }

 private:
  /// One row of each texture that shadeTexel() computes.
  struct Row {
    FloatImage color, occlusionRoughness, anisotropy;
  };

  [[nodiscard]] Uv uvAt(int x, int y) const { return {(x + 0.5) / width_, (y + 0.5) / height_}; }

  /// Returns the UV in the nap tile, and the direction of the surface's east in the tile.
  [[nodiscard]] std::pair<Uv, Vector2d> tileAt(const TexelGeometry& texel,
                                               BakedSurface::Point& maps) const {
    if (model_) {
      const Uv uv = texel.uv(TexelGeometry::layoutUv);
      const SurfaceFrame frame = surface_.frameAt(uv);
      const meshing::MeshPoint position =
          model_->nearestToUv({static_cast<float>(uv[0]), static_cast<float>(uv[1])});
      const Vector3d lay = model_->at(position, &DrawVertex::lay).cast<double>();
      const TileProjection tile =
          projectTile(surface_.material(), frame.positionMm, frame.normal, lay);
      return {tile.uv,
              Vector2d(frame.east.dot(tile.uAxis), frame.east.dot(tile.vAxis)).normalized()};
    }
    // The seamDistance map is positive on a ball's front panel.
    if (maps.value(MapId::seamDistance) > 0)
      return {texel.uv(TexelGeometry::frontTileUv), texel.vector(TexelGeometry::frontTileEast)};
    return {texel.uv(TexelGeometry::backTileUv), texel.vector(TexelGeometry::backTileEast)};
  }

  void shadeTexel(const TexelGeometry& texel, int x, int y, Row& row) {
    const Material& material = surface_.material();
    const Uv mapUv = texel.uv(TexelGeometry::mapUv);
    BakedSurface::Point maps(surface_, mapUv);
    const Vector2d lay =
        Vector2f(maps.sample(MapId::fiberDirection).data()).normalized().cast<double>();
    const auto [tileUv, east] = tileAt(texel, maps);
    const Vector2d layInTile = lay.x() * east + lay.y() * Vector2d(east.y(), -east.x());
    // The fiberDensity map stores ordinary nap as 0.5, so doubling it gives the relative density.
    const NapSample nap =
        nap_.sample(tileUv, layInTile.cast<float>(), 2 * maps.value(MapId::fiberDensity));
    const std::array<float, 4> albedo = maps.sample(MapId::albedo);
    const float puttyMask = maps.value(MapId::puttyMask);
    // This is the fraction of the texel in which putty shows between the fibres.
    const float putty = puttyMask * (1 - nap.coverage);
    // This is the weight of the unprinted felt's colour. Fibres over putty have that colour, and so
    // do the loose fibres that the ink missed, whose fraction is looseFibres.
    const float unprinted =
        std::max(puttyMask, maps.value(MapId::inkMask) * material.looseFibres * nap.loose);
    // napMeanLight[0] is the nap's mean sky visibility.
    const float skyOverMean = nap.sky - material.napMeanLight[0];
    LinearColor fibre{};
    const std::array<float, 4> feltColor =
        feltColors_.sample(surface_.shape().facts.mapping, mapUv);
    for (int c = 0; c < 3; ++c) fibre[c] = mix(albedo[c], feltColor[c], unprinted);
    const float cover = maps.value(MapId::loftCover);
    // This is the fraction of the light that passes through the loft.
    const float blurredCover = BakedSurface::Point(blurred_, mapUv).value(MapId::loftCover);
    const float unshaded = 1 - kLoftShadow * blurredCover;
    // A fibre stands out by how much it covers more than its surroundings, so that single fibres
    // still show in a dense loft.
    const float highlight = 1 + kLoftContrast * (cover - blurredCover) * (1 - puttyMask);
    // `fibre` is the fibres' albedo until here, and then becomes their colour at the nap's depth.
    const LinearColor loft = litFibreColor(material, fibre, kLoftSky);
    const float strayed =
        strays_ ? strays_->sample(surface_.layout(), texel.uv(TexelGeometry::layoutUv))[0] : 0;
    LinearColor stray{};
    for (int c = 0; c < 3; ++c)
      stray[c] = mix(fibre[c], feltColor[c], static_cast<float>(kStrayMissesInk));
    if (strayed > 0) stray = litFibreColor(material, stray, kStraySky);
    fibre = fibreColor(material, fibre, nap.sky);
    for (int c = 0; c < 3; ++c) {
      const float under = mix(shadowed(material, fibre[c], skyOverMean), albedo[c], putty);
      row.color.at(x, 0, c) =
          mix(mix(under * unshaded, loft[c], cover) * highlight, stray[c], strayed);
    }
    relief_.at(x, y, 0) =
        mix(skyOverMean * (1 - putty), loftRelief_, cover) + strayed * kStrayRelief;
    // The aoDepth map is ambient occlusion: 1 is open and 0 is enclosed.
    row.occlusionRoughness.at(x, 0, 0) = maps.value(MapId::aoDepth);
    row.occlusionRoughness.at(x, 0, 1) =
        std::max(maps.value(MapId::roughness), kMinFibreRoughness * (1 - puttyMask));
    // A fibre's highlight is stretched at right angles to the fibre.
    const Vector2d across = toTangentSpace(texel, {-lay.y(), lay.x()});
    for (int c = 0; c < 2; ++c)
      row.anisotropy.at(x, 0, c) = static_cast<float>(0.5 + 0.5 * across[c]);
    row.anisotropy.at(x, 0, 2) = 1 - puttyMask;
  }

  /// Removes the broad patches of light and dark that random fibres add to a swatch, because they
  /// would form a pattern when it repeats. The albedo's own design stays.
  void evenOutFibres(FloatImage& color) const {
    constexpr int kPatchesPerSide = 64;  // A smaller patch is too fine to be recognised.
    constexpr int kPasses = 3;  // Each pass removes most of what interpolation left in the last.
    constexpr float kDarkFloor = 1e-3F;
    const int side = std::min(kPatchesPerSide, width_ / 4);
    FloatImage albedo(width_, height_, 3);
    forEachRow(height_, [&](int y) {
      for (int x = 0; x < width_; ++x) {
        const std::array<float, 4> texel = surface_.sample(MapId::albedo, uvAt(x, y));
        for (int c = 0; c < 3; ++c) albedo.at(x, y, c) = texel[c];
      }
    });
    albedo = shrinkImage(albedo, side, side);
    const auto planeOf = [](FloatImage& image, int c) {
      return Eigen::Map<Eigen::ArrayXf>(image.planes()[c],
                                        static_cast<Eigen::Index>(image.pixels()));
    };
    for (int pass = 0; pass < kPasses; ++pass) {
      FloatImage gain = shrinkImage(color, side, side);
      for (int c = 0; c < 3; ++c) {
        planeOf(gain, c) = (planeOf(gain, c) + kDarkFloor) / (planeOf(albedo, c) + kDarkFloor);
        // Fibres that lie over ink or putty change its colour greatly, and must stay.
        planeOf(gain, c) = (planeOf(gain, c) / medianOf(planeOf(gain, c))).max(0.95F).min(1.05F);
      }
      forEachRow(height_, [&](int y) {
        for (int x = 0; x < width_; ++x) {
          const std::array<float, 4> here = gain.sample(Mapping::tile, uvAt(x, y));
          for (int c = 0; c < 3; ++c) color.at(x, y, c) /= here[c];
        }
      });
    }
  }

  /// Returns the slope at a texel, minus the slope that the mesh already has.
  [[nodiscard]] Vector2d slopeAt(const TexelGeometry& texel, int x, int y,
                                 const BakedSurface* meshSurface) const {
    const Uv mapUv = texel.uv(TexelGeometry::mapUv);
    Vector2d slope = BakedSurface::Point(surface_, mapUv).slope();
    // A model's mesh has none of the relief.
    if (meshSurface != nullptr && !model_)
      slope -= BakedSurface::Point(*meshSurface, mapUv).slope();
    const auto reliefAt = [&](int column, int row) {
      if (column < 0 || column >= width_ || row < 0 || row >= height_) {
        const auto inside = wrapTexel(atlas_.edges(), column, row, width_, height_);
        return relief_.at(inside[0], inside[1], 0);
      }
      return relief_.at(column, row, 0);
    };
    // Texels are narrow near a pole, so the central difference along u spans more of them there.
    constexpr int kMaxColumns = 100;
    const Vector2d sizeMm = texel.vector(TexelGeometry::sizeMm);
    const auto columns = static_cast<int>(
        std::clamp<double>(sizeMm.y() / sizeMm.x() + 0.5, 1, std::min(kMaxColumns, width_)));
    const Vector2d fibres(
        (reliefAt(x + columns, y) - reliefAt(x - columns, y)) / (columns * sizeMm.x()),
        (reliefAt(x, y - 1) - reliefAt(x, y + 1)) / sizeMm.y());
    return toTangentSpace(texel, slope) + fibres * (kFibreReliefMm / 2);
  }

  BakedSurface surface_;
  BakedSurface blurred_;   ///< The loft's coverage at a low resolution, for its shadow.
  FloatImage feltColors_;  ///< The colour of the felt without ink or putty.
  /// A model's mesh with its nearest-point queries. It is empty for a ball or a swatch.
  std::optional<meshing::Shape> model_;
  std::optional<FloatImage> strays_;  ///< The strays' coverage.
  FlatNap nap_;
  Atlas atlas_;
  int width_;
  int height_;
  float loftRelief_;   ///< The loft's height, in multiples of kFibreReliefMm.
  FloatImage relief_;  ///< The fibres' height, in multiples of kFibreReliefMm.
};

}  // namespace

FlatFelt flattenFelt(const Bake& bake, const BakedSurface* meshSurface, const Atlas& atlas,
                     int width, bool withStrays) {
  return Flattener(bake, atlas, width, withStrays).run(meshSurface);
}

LinearColor fibreColor(const Material& material, const LinearColor& albedo, float sky) {
  // The colour is linear in the sky visibility, and equals the albedo at the mean. The slope, tuned
  // by eye, is limited so that a fully buried fibre keeps 5% of the albedo. Material::depthTint
  // scales how much the colour deepens toward the bottom of the nap.
  const float meanSky = std::max(material.napMeanLight[0], 0.01F);
  // Deep fibres also fluoresce less, which takes away some of their green.
  const float greenSlope = 0.25F * material.fluorescence * std::max(albedo[1] - albedo[2], 0.0F);
  LinearColor color{};
  for (int c = 0; c < 3; ++c) {
    const float dyeSlope = 0.85F * std::sqrt(albedo[c]) * (1 - albedo[c]);
    const float slope = std::min(material.depthTint * (dyeSlope + (c == 1 ? greenSlope : 0)),
                                 albedo[c] * 0.95F / meanSky);
    color[c] = clamp01(albedo[c] + slope * (sky - meanSky));
  }
  return color;
}

LinearColor litFibreColor(const Material& material, const LinearColor& albedo, float sky) {
  LinearColor color = fibreColor(material, albedo, sky);
  for (float& value : color)
    value = clamp01(shadowed(material, value, sky - material.napMeanLight[0]));
  return color;
}

}  // namespace feltbake
