// Flattens the felt's layers of fibres into ordinary PBR textures, for engines that do not run our
// shaders. Each texel composites the nap as seen from straight above, with the loft and the
// strays over it.
//
// `sky` is always sky visibility, and Material::napMeanLight[0] is its mean over the nap. In this
// file "loose" fibres are those in the nap's upper layers, and not the loft or the strays. `lay` is
// a direction, and Material::layStrength says how closely the fibres follow it.
#include "export/common/flat_felt.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "export/common/stray_cover.hpp"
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

/// The nap seen from straight above.
struct NapSample {
  float sky = 0;       ///< The mean sky visibility.
  float loose = 0;     ///< The fraction of the texel that loose fibres cover.
  float coverage = 0;  ///< The fraction of the texel that any fibres above the mat cover.
};

class Flattener {
 public:
  Flattener(const Bake& bake, const Atlas& atlas, int width, bool withStrays)
      : surface_(bake, width,
                 {MapId::albedo, MapId::microNormal, MapId::aoDepth, MapId::roughness,
                  MapId::fiberDensity, MapId::fiberDirection, MapId::seamDistance, MapId::puttyMask,
                  MapId::inkMask, MapId::loftCover}),
        blurred_(bake, std::min(width, kLoftShadowWidth), {MapId::loftCover}),
        feltColors_(feltColors(bake)),
        atlas_(atlas),
        width_(width),
        height_(atlas.heightFor(width)),
        loftRelief_(kLoftReliefPerMm * bake.manifest.material.loftHeightMm) {
    if (surface_.model() != nullptr) model_.emplace(loadMesh(bake));
    if (withStrays) strays_ = strayCover(bake, surface_.shape(), width);
    const Material& material = surface_.material();
    // This is the number of output texels along one repeat of the tile. mapSizeMm[0] is the width
    // of the surface that a map covers.
    const double texelsInTile =
        static_cast<double>(width) * material.napTileMm / material.mapSizeMm[0];
    // Choose a mip level with up to about two texels of the tile for each texel of the output.
    const Texture nap = limitWidth(loadTexture(bake, MapId::napLayers),
                                   std::max(static_cast<int>(2.2 * texelsInTile), 1));
    for (int layer = 0; layer < nap.shape.layers; ++layer)
      layers_.push_back(decodeTexture(nap, /*level=*/0, layer));
  }

  /// Computes the four textures. `meshSurface` holds the coarser maps that the mesh was built from,
  /// whose slopes the normal map must leave out.
  FlatFelt run(const BakedSurface* meshSurface) {
    for (FloatImage* image : {&color_, &normal_, &occlusionRoughness_, &anisotropy_}) {
      *image = FloatImage(width_, height_, 4);
    }
    relief_ = FloatImage(width_, height_, 1);
    forEachRow(height_, [&](int y) {
      for (int x = 0; x < width_; ++x) shadeTexel(x, y);
    });
    if (surface_.shape().facts.periodMm > 0) evenOutFibres();
    forEachRow(height_, [&](int y) {
      for (int x = 0; x < width_; ++x) {
        const Vector2d slope =
            surface_.model() != nullptr ? slopeOnModel(x, y) : slopeAt(x, y, meshSurface);
        const Vector3d normal = Vector3d(-slope.x(), -slope.y(), 1).normalized();
        for (int c = 0; c < 3; ++c) normal_.at(x, y, c) = static_cast<float>(0.5 + 0.5 * normal[c]);
      }
    });
    const auto rgb = [](FloatImage& image, PixelFormat format) {
      return toByteImage(encodeTexture(std::move(image), format), /*channels=*/3);
    };
    return {rgb(color_, PixelFormat::rgba8Srgb), rgb(normal_, PixelFormat::rgba8),
            rgb(occlusionRoughness_, PixelFormat::rgba8), rgb(anisotropy_, PixelFormat::rgba8)};
  }

 private:
  [[nodiscard]] Uv uvAt(int x, int y) const { return {(x + 0.5) / width_, (y + 0.5) / height_}; }

  /// Returns the UV in the nap tile, and the direction of the surface's east in the tile.
  [[nodiscard]] std::pair<Uv, Vector2f> tileAt(const Uv& uv, const SurfaceFrame& frame) const {
    if (model_) {
      const meshing::MeshPoint position =
          model_->nearestToUv({static_cast<float>(uv[0]), static_cast<float>(uv[1])});
      const Vector3d lay = model_->at(position, &DrawVertex::lay).cast<double>();
      const TileProjection tile =
          projectTile(surface_.material(), frame.positionMm, frame.normal, lay);
      return {tile.uv, Vector2d(frame.east.dot(tile.uAxis), frame.east.dot(tile.vAxis))
                           .normalized()
                           .cast<float>()};
    }
    // The seamDistance map is positive on a ball's front panel.
    const bool isFront = surface_.value(MapId::seamDistance, uv) > 0;
    const Uv position = surface_.napUv(uv, isFront);
    // The mapping preserves angles, so the direction of east is enough to orient the lay.
    const Uv neighbour = surface_.napUv({uv[0] + 1e-6, uv[1]}, isFront);
    return {position, Vector2d(neighbour[0] - position[0], neighbour[1] - position[1])
                          .normalized()
                          .cast<float>()};
  }

  /// Composites the nap's layers from top to bottom, as crossNap() in shaders/nap.glsl does for a
  /// vertical ray.
  [[nodiscard]] NapSample sampleNapFromAbove(const Uv& uv, const SurfaceFrame& frame,
                                             const Vector2f& lay) const {
    const auto [position, east] = tileAt(uv, frame);
    // `along` is the lay, converted from east and north to the tile's axes.
    const Vector2f along = lay.x() * east + lay.y() * Vector2f(east.y(), -east.x());
    // Directions are held as (cos 2a, sin 2a), because a fibre looks the same from both ends.
    const Vector2f doubleAngleLay =
        Vector2f(square(along.x()) - square(along.y()), 2 * along.x() * along.y()) *
        surface_.material().layStrength;
    // The fiberDensity map stores ordinary nap as 0.5, so doubling it gives the relative density.
    const float density = 2 * surface_.value(MapId::fiberDensity, uv);

    NapSample sum;
    float transmittance = 1;
    for (std::size_t layer = layers_.size() - 1; layer > 0; --layer) {
      // A layer holds its coverage, and its fibres' direction and sky visibility, both
      // premultiplied by the coverage. Layer 0 is the mat.
      const auto [coverage, cos2, sin2, light] = layers_[layer].sample(Mapping::tile, position);
      // Fibres that run along the lay gain coverage, and those that cross it lose some. The
      // direction is stored in bytes, with 128 for zero.
      const float combedCoverage =
          coverage + doubleAngleLay.dot(Vector2f(cos2 * 255 - 128, sin2 * 255 - 128)) / 127;
      const float weight = transmittance * clamp01(combedCoverage * density);
      sum.sky += weight * std::min(light / std::max(coverage, 0.002F), 1.0F);
      // Fibres count as loose increasingly from 15% to about half of the way up the nap.
      sum.loose += weight * clamp01(3 * (static_cast<float>(layer) - 0.5F) /
                                        static_cast<float>(layers_.size() - 1) -
                                    0.45F);
      transmittance -= weight;
    }
    sum.coverage = 1 - transmittance;
    sum.sky += transmittance * layers_[0].sample(Mapping::tile, position)[3];
    return sum;
  }

  void shadeTexel(int x, int y) {
    const Material& material = surface_.material();
    const Uv uv = atlas_.layoutAt(uvAt(x, y));
    const Vector2f lay = Vector2f(surface_.sample(MapId::fiberDirection, uv).data()).normalized();
    const SurfaceFrame frame = surface_.frameAt(uv);
    const NapSample nap = sampleNapFromAbove(uv, frame, lay);
    const std::array<float, 4> albedo = surface_.sample(MapId::albedo, uv);
    const float puttyMask = surface_.value(MapId::puttyMask, uv);
    // This is the fraction of the texel in which putty shows between the fibres.
    const float putty = puttyMask * (1 - nap.coverage);
    // This is the weight of the unprinted felt's colour. Fibres over putty have that colour, and so
    // do the loose fibres that the ink missed, whose fraction is looseFibres.
    const float unprinted =
        std::max(puttyMask, surface_.value(MapId::inkMask, uv) * material.looseFibres * nap.loose);
    // napMeanLight[0] is the nap's mean sky visibility.
    const float skyOverMean = nap.sky - material.napMeanLight[0];
    LinearColor fibre{};
    const std::array<float, 4> feltColor =
        feltColors_.sample(surface_.shape().facts.mapping, surface_.shape().layout().mapUvOf(uv));
    for (int c = 0; c < 3; ++c) fibre[c] = mix(albedo[c], feltColor[c], unprinted);
    const float cover = surface_.value(MapId::loftCover, uv);
    // This is the fraction of the light that passes through the loft.
    const float blurredCover = blurred_.value(MapId::loftCover, uv);
    const float unshaded = 1 - kLoftShadow * blurredCover;
    // A fibre stands out by how much it covers more than its surroundings, so that single fibres
    // still show in a dense loft.
    const float highlight = 1 + kLoftContrast * (cover - blurredCover) * (1 - puttyMask);
    // `fibre` is the fibres' albedo until here, and then becomes their colour at the nap's depth.
    const LinearColor loft = litFibreColor(material, fibre, kLoftSky);
    const float strayed = strays_ ? strays_->sample(surface_.layout(), uv)[0] : 0;
    LinearColor stray{};
    for (int c = 0; c < 3; ++c)
      stray[c] = mix(fibre[c], feltColor[c], static_cast<float>(kStrayMissesInk));
    if (strayed > 0) stray = litFibreColor(material, stray, kStraySky);
    fibre = fibreColor(material, fibre, nap.sky);
    for (int c = 0; c < 3; ++c) {
      const float under = mix(shadowed(material, fibre[c], skyOverMean), albedo[c], putty);
      color_.at(x, y, c) =
          mix(mix(under * unshaded, loft[c], cover) * highlight, stray[c], strayed);
    }
    relief_.at(x, y, 0) =
        mix(skyOverMean * (1 - putty), loftRelief_, cover) + strayed * kStrayRelief;
    // The aoDepth map is ambient occlusion: 1 is open and 0 is enclosed.
    occlusionRoughness_.at(x, y, 0) = surface_.value(MapId::aoDepth, uv);
    occlusionRoughness_.at(x, y, 1) =
        std::max(surface_.value(MapId::roughness, uv), kMinFibreRoughness * (1 - puttyMask));
    // A fibre's highlight is stretched at right angles to the fibre.
    const Vector2d across = toTangentSpace(
        x, y, frame, lay.x() * frame.normal.cross(frame.east) - lay.y() * frame.east);
    for (int c = 0; c < 2; ++c) anisotropy_.at(x, y, c) = static_cast<float>(0.5 + 0.5 * across[c]);
    anisotropy_.at(x, y, 2) = 1 - puttyMask;
  }

  /// Removes the broad patches of light and dark that random fibres add to a swatch, because they
  /// would form a pattern when it repeats. The albedo's own design stays.
  void evenOutFibres() {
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
      FloatImage gain = shrinkImage(color_, side, side);
      for (int c = 0; c < 3; ++c) {
        planeOf(gain, c) = (planeOf(gain, c) + kDarkFloor) / (planeOf(albedo, c) + kDarkFloor);
        // Fibres that lie over ink or putty change its colour greatly, and must stay.
        planeOf(gain, c) = (planeOf(gain, c) / medianOf(planeOf(gain, c))).max(0.95F).min(1.05F);
      }
      forEachRow(height_, [&](int y) {
        for (int x = 0; x < width_; ++x) {
          const std::array<float, 4> here = gain.sample(Mapping::tile, uvAt(x, y));
          for (int c = 0; c < 3; ++c) color_.at(x, y, c) /= here[c];
        }
      });
    }
  }

  /// Converts a vector that is tangent to the surface into the mesh's tangent space at a texel.
  [[nodiscard]] Vector2d toTangentSpace(int x, int y, const SurfaceFrame& frame,
                                        const Vector3d& along) const {
    const Vector3d tangent = atlas_.tangentAt(uvAt(x, y), frame);
    return {along.dot(tangent), along.dot(frame.normal.cross(tangent))};
  }

  /// Returns the full slope at a texel of a model. Its mesh has none of the relief, and shares its
  /// tangents with the maps.
  [[nodiscard]] Vector2d slopeOnModel(int x, int y) const {
    const Uv uv = uvAt(x, y);
    // Returns the central difference of the fibres' height, over a step of (du, dv) each way.
    const auto rise = [&](double du, double dv) {
      return relief_.sample(atlas_.edges(), {uv[0] + du, uv[1] + dv})[0] -
             relief_.sample(atlas_.edges(), {uv[0] - du, uv[1] - dv})[0];
    };
    const std::array<float, 4> stored = surface_.sample(MapId::microNormal, uv);
    const double texelMm = surface_.shape().layout().widthMm / width_;
    // The map stores a normal as 0.5 + n / 2, and the slope is -n.xy / n.z.
    return Vector2d(0.5 - stored[0], 0.5 - stored[1]) / std::max(stored[2] - 0.5, 0.05) +
           Vector2d(rise(1.0 / width_, 0), rise(0, -1.0 / height_)) *
               (kFibreReliefMm / (2 * texelMm));
  }

  /// Returns the slope at a texel of a ball or a swatch, minus the slope that its mesh already has.
  [[nodiscard]] Vector2d slopeAt(int x, int y, const BakedSurface* meshSurface) const {
    const Uv uv = uvAt(x, y);
    const Uv position = atlas_.layoutAt(uv);
    const SurfaceFrame frame = surface_.frameAt(position);
    // Returns the distance on the surface that a step of (du, dv) in the atlas covers.
    const auto lengthMm = [&](double du, double dv) {
      constexpr double kEpsilon = 0.01;
      const Uv neighbour = atlas_.layoutAt({uv[0] + kEpsilon * du, uv[1] + kEpsilon * dv});
      return std::max((surface_.frameAt(neighbour).positionMm - frame.positionMm).norm() / kEpsilon,
                      1e-9);
    };
    const auto rise = [&](double du, double dv) {
      const auto at = [&](double sign) {
        const double u = uv[0] + sign * du;
        return relief_.sample(atlas_.edges(), {u - std::floor(u), uv[1] + sign * dv})[0];
      };
      return (at(1) - at(-1)) * kFibreReliefMm / (2 * lengthMm(du, dv));
    };
    const Vector3d meshSlope =
        meshSurface != nullptr ? meshSurface->gradient(position) : Vector3d::Zero();
    // Texels are narrow near a pole, so the finite difference along u spans more of them there.
    const double stretch =
        std::clamp(lengthMm(0, 1.0 / height_) / lengthMm(1.0 / width_, 0), 1.0, 100.0);
    return toTangentSpace(x, y, frame, surface_.gradient(position) - meshSlope) +
           Vector2d(rise(stretch / width_, 0), rise(0, -1.0 / height_));
  }

  BakedSurface surface_;
  BakedSurface blurred_;   ///< The loft's coverage at a low resolution, for its shadow.
  FloatImage feltColors_;  ///< The colour of the felt without ink or putty.
  /// A model's mesh with its nearest-point queries. It is empty for a ball or a swatch.
  std::optional<meshing::Shape> model_;
  std::optional<FloatImage> strays_;  ///< The strays' coverage.
  Atlas atlas_;
  int width_;
  int height_;
  float loftRelief_;  ///< The loft's height, in multiples of kFibreReliefMm.
  /// The layers of the nap tile, from the mat upward.
  std::vector<FloatImage> layers_;
  FloatImage color_, normal_, occlusionRoughness_, anisotropy_;
  FloatImage relief_;  ///< The fibres' height, in multiples of kFibreReliefMm.
};

}  // namespace

FlatFelt flattenFelt(const Bake& bake, const BakedSurface* meshSurface, const Atlas& atlas,
                     int width, bool withStrays) {
  return Flattener(bake, atlas, width, withStrays).run(meshSurface);
}

TileProjection projectTile(const Material& material, const Vector3d& positionMm,
                           const Vector3d& normal, const Vector3d& lay) {
  // These constants match those of shaders/sheet.glsl, which explains them. The tile is projected
  // along the nearest of a few fixed directions, and rotated to the lay in steps of 45 degrees.
  // Noise roughens the borders between the resulting patches.
  constexpr std::array<double, 3> kBorderWavesPerMm = {2.1, 1.3, 0.8};
  constexpr double kBorderWarpRad = 1.7;
  constexpr double kFacingJitter = 0.09;
  constexpr double kLayJitter = 0.2;
  constexpr double kMeanForeshortening = 0.975;
  constexpr std::array<double, 2> kFacingOffsets = {0.37, 0.61};
  constexpr double kHalfCotangent = 1.207;

  // `noise` is a sine wave along each axis, with its phase warped by another sine wave.
  Vector3d noise;
  for (int c = 0; c < 3; ++c) {
    const double warp = portable::sinCos(positionMm[(c + 1) % 3] * kBorderWavesPerMm[1] +
                                         positionMm[(c + 2) % 3] * kBorderWavesPerMm[2])
                            .sin;
    noise[c] = portable::sinCos(positionMm[c] * kBorderWavesPerMm[0] + kBorderWarpRad * warp).sin;
  }
  const Vector3d jittered = normal + kFacingJitter * Vector3d(noise.y(), noise.z(), noise.x());
  // Rounding each component to -1, 0 or 1 snaps the normal to one of 26 directions. kHalfCotangent,
  // which is cot(22.5 degrees) / 2, puts the borders halfway between them.
  const Vector3d facing = (jittered * (kHalfCotangent / jittered.cwiseAbs().maxCoeff()))
                              .array()
                              .round()
                              .matrix()
                              .normalized();
  const Vector3d right = (std::abs(facing.y()) > 0.9 ? Vector3d(facing.y(), 0, 0)
                                                     : Vector3d(facing.z(), 0, -facing.x()))
                             .normalized();
  const Vector3d up = facing.cross(right);
  // This is the lay's angle in the plane of projection, in eighths of a revolution.
  const double eighths = portable::atan2(lay.dot(up), lay.dot(right)) / (kPi / 4);
  const auto [sin, cos] =
      portable::sinCos(kPi / 4 * std::round(eighths + kLayJitter * (noise.x() + noise.z())));
  const Vector3d vAxis = right * cos + up * sin;
  const Vector3d uAxis = facing.cross(vAxis);
  // The projection stretches the tile on a slanted surface, and kMeanForeshortening undoes the mean
  // stretch. kFacingOffsets shifts the tile differently for each direction.
  const Vector3d position = positionMm / (kMeanForeshortening * material.napTileMm);
  return {{position.dot(uAxis) + kFacingOffsets[0] * facing.x() + kFacingOffsets[1] * facing.z(),
           position.dot(vAxis) + kFacingOffsets[0] * facing.y() + kFacingOffsets[1] * facing.x()},
          uAxis,
          vAxis};
}

LinearColor fibreColor(const Material& material, const LinearColor& albedo, float sky) {
  // The colour is linear in the sky visibility, and equals the albedo at the mean. The slope, tuned
  // by eye, is limited so that a fully buried fibre keeps 5% of the albedo. Material::depthTint
  // scales how much the colour deepens toward the bottom of the nap.
  const float meanSky = std::max(material.napMeanLight[0], 0.01F);
  LinearColor color{};
  for (int c = 0; c < 3; ++c) {
    const float slope =
        std::min(0.85F * material.depthTint * std::sqrt(albedo[c]) * (1 - albedo[c]),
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
