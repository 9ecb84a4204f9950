#include "export/common/flat_felt.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "shading/felt_colors.hpp"
#include "surface/mesh/shape.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// A stock material has no micro-shadowing, so the colour carries that contrast too.
/// The gaps in an upright pile are deeper, unless its fibres are pale enough to light them.
float shadowed(const Material& material, float albedo, float skyOverMean) {
  constexpr float kContrast = 0.3F;
  constexpr float kMoreInPile = 0.8F;
  return albedo *
         (1 + (kContrast + kMoreInPile * material.napUpright * (1 - albedo)) * skyOverMean);
}

/// How high a fully lit fibre stands over a buried one, as the normal map shows it.
constexpr double kFibreReliefMm = 0.07;

/// The loft's shadow is its cover, as a map this wide blurs it, times this depth.
constexpr int kLoftShadowWidth = 512;
constexpr float kLoftShadow = 0.5F;
/// The sky visibility of its fibres.
constexpr float kLoftSky = 0.85F;

/// A stock material cannot break a reflection into specks, so wet felt is kept from looking like
/// plastic.
constexpr float kSmoothestFibres = 0.55F;

/// The nap seen from straight above.
struct NapSample {
  float sky = 0;
  float loose = 0;
  float overPutty = 0;  ///< share of the texel that fibres above the mat cover
};

class Flattener {
 public:
  Flattener(const Bake& bake, const Atlas& atlas, int width)
      : surface_(bake, width,
                 {MapId::albedo, MapId::microNormal, MapId::aoDepth, MapId::roughness,
                  MapId::fiberDensity, MapId::fiberDirection, MapId::seamDistance, MapId::puttyMask,
                  MapId::inkMask, MapId::loftCover}),
        blurred_(bake, std::min(width, kLoftShadowWidth), {MapId::loftCover}),
        feltColors_(feltColors(bake)),
        atlas_(atlas),
        width_(width),
        height_(atlas.heightFor(width)) {
    if (surface_.model() != nullptr) model_.emplace(loadMesh(bake));
    const Material& material = surface_.material();
    const double texelsInTile =
        static_cast<double>(width) * material.napTileMm / material.mapSizeMm[0];
    const Texture nap = limitWidth(loadTexture(bake, MapId::napLayers),
                                   std::max(static_cast<int>(2.2 * texelsInTile), 1));
    for (int layer = 0; layer < nap.shape.layers; ++layer)
      layers_.push_back(decodeTexture(nap, 0, layer));
  }

  FlatFelt run(const BakedSurface& meshSurface) {
    for (FloatImage* image : {&color_, &normal_, &packed_, &anisotropy_}) {
      *image = FloatImage(width_, height_, 4);
    }
    relief_ = FloatImage(width_, height_, 1);
    forEachRow(height_, [&](int y) {
      for (int x = 0; x < width_; ++x) paint(x, y);
    });
    forEachRow(height_, [&](int y) {
      for (int x = 0; x < width_; ++x) {
        const Vector2d slope =
            surface_.model() != nullptr ? slopeOnModel(x, y) : slopeAt(x, y, meshSurface);
        const Vector3d normal = Vector3d(-slope.x(), -slope.y(), 1).normalized();
        for (int c = 0; c < 3; ++c) normal_.at(x, y, c) = static_cast<float>(0.5 + 0.5 * normal[c]);
      }
    });
    const auto rgb = [](FloatImage& image, PixelFormat format) {
      return pictureOf(encodeTexture(std::move(image), format), 3);
    };
    return {rgb(color_, PixelFormat::rgba8Srgb), rgb(normal_, PixelFormat::rgba8),
            rgb(packed_, PixelFormat::rgba8), rgb(anisotropy_, PixelFormat::rgba8)};
  }

 private:
  [[nodiscard]] Uv uvAt(int x, int y) const { return {(x + 0.5) / width_, (y + 0.5) / height_}; }

  /// Where the nap tile lies, and which way east runs in it.
  [[nodiscard]] std::pair<Uv, Vector2f> tileAt(const Uv& uv, const SurfaceFrame& frame) const {
    if (model_) {
      const meshing::Place place =
          model_->nearestToUv({static_cast<float>(uv[0]), static_cast<float>(uv[1])});
      const Vector3d lay = model_->at(place, &DrawVertex::lay).cast<double>();
      const TileProjection tile =
          projectTile(surface_.material(), frame.positionMm, frame.normal, lay);
      return {tile.uv, Vector2d(frame.east.dot(tile.uAxis), frame.east.dot(tile.vAxis))
                           .normalized()
                           .cast<float>()};
    }
    const bool isFront = surface_.value(MapId::seamDistance, uv) > 0;
    const Uv place = surface_.napUv(uv, isFront);
    // The tile keeps angles, so where east goes in it says where the lay goes.
    const Uv beside = surface_.napUv({uv[0] + 1e-6, uv[1]}, isFront);
    return {place, Vector2d(beside[0] - place[0], beside[1] - place[1]).normalized().cast<float>()};
  }

  /// As crossNap() in shaders/nap.glsl, for a ray straight down.
  [[nodiscard]] NapSample lookDown(const Uv& uv, const SurfaceFrame& frame,
                                   const Vector2f& lay) const {
    const auto [place, east] = tileAt(uv, frame);
    const Vector2f along = lay.x() * east + lay.y() * Vector2f(east.y(), -east.x());
    const Vector2f doubled =
        Vector2f(square(along.x()) - square(along.y()), 2 * along.x() * along.y()) *
        surface_.material().layStrength;
    const float density = 2 * surface_.value(MapId::fiberDensity, uv);

    NapSample sum;
    float clear = 1;
    for (std::size_t layer = layers_.size() - 1; layer > 0; --layer) {
      const auto [coverage, cos2, sin2, light] = layers_[layer].sample(Mapping::tile, place);
      const float steered =
          coverage + doubled.dot(Vector2f(cos2 * 255 - 128, sin2 * 255 - 128)) / 127;
      const float share = clear * clamp01(steered * density);
      sum.sky += share * std::min(light / std::max(coverage, 0.002F), 1.0F);
      sum.loose += share * clamp01(3 * (static_cast<float>(layer) - 0.5F) /
                                       static_cast<float>(layers_.size() - 1) -
                                   0.45F);
      clear -= share;
    }
    sum.overPutty = 1 - clear;
    sum.sky += clear * layers_[0].sample(Mapping::tile, place)[3];
    return sum;
  }

  void paint(int x, int y) {
    const Material& material = surface_.material();
    const Uv uv = atlas_.layoutAt(uvAt(x, y));
    const Vector2f lay = Vector2f(surface_.sample(MapId::fiberDirection, uv).data()).normalized();
    const SurfaceFrame frame = surface_.frameAt(uv);
    const NapSample nap = lookDown(uv, frame, lay);
    const std::array<float, 4> albedo = surface_.sample(MapId::albedo, uv);
    const float puttyMask = surface_.value(MapId::puttyMask, uv);
    const float putty = puttyMask * (1 - nap.overPutty);
    const float bare =
        std::max(puttyMask, surface_.value(MapId::inkMask, uv) * material.looseFibres * nap.loose);
    const float lit = nap.sky - material.napMeanLight[0];
    LinearColor fibre{};
    const std::array<float, 4> own =
        feltColors_.sample(surface_.shape().facts.mapping, surface_.shape().layout().mapUvOf(uv));
    for (int c = 0; c < 3; ++c) fibre[c] = mix(albedo[c], own[c], bare);
    const float cover = surface_.value(MapId::loftCover, uv);
    const float unshaded = 1 - kLoftShadow * blurred_.value(MapId::loftCover, uv);
    const LinearColor loft = litFibreColor(material, fibre, kLoftSky);
    fibre = fibreColor(material, fibre, nap.sky);
    for (int c = 0; c < 3; ++c) {
      const float under = mix(shadowed(material, fibre[c], lit), albedo[c], putty);
      color_.at(x, y, c) = mix(under * unshaded, loft[c], cover);
    }
    relief_.at(x, y, 0) = mix(lit * (1 - putty), kLoftSky - material.napMeanLight[0], cover);
    packed_.at(x, y, 0) = surface_.value(MapId::aoDepth, uv);
    packed_.at(x, y, 1) =
        std::max(surface_.value(MapId::roughness, uv), kSmoothestFibres * (1 - puttyMask));
    // A fibre's highlight spreads across it.
    const Vector2d across =
        inAtlas(x, y, frame, lay.x() * frame.normal.cross(frame.east) - lay.y() * frame.east);
    for (int c = 0; c < 2; ++c) anisotropy_.at(x, y, c) = static_cast<float>(0.5 + 0.5 * across[c]);
    anisotropy_.at(x, y, 2) = 1 - puttyMask;
  }

  /// A vector along the surface, in the tangent frame of the mesh at a texel.
  [[nodiscard]] Vector2d inAtlas(int x, int y, const SurfaceFrame& frame,
                                 const Vector3d& along) const {
    const Vector3d tangent = atlas_.tangentAt(uvAt(x, y), frame);
    return {along.dot(tangent), along.dot(frame.normal.cross(tangent))};
  }

  /// A model's mesh has none of the relief, and its tangents are those of the maps.
  [[nodiscard]] Vector2d slopeOnModel(int x, int y) const {
    const Uv uv = uvAt(x, y);
    const auto rise = [&](double du, double dv) {
      return relief_.sample(atlas_.edges(), {uv[0] + du, uv[1] + dv})[0] -
             relief_.sample(atlas_.edges(), {uv[0] - du, uv[1] - dv})[0];
    };
    const std::array<float, 4> stored = surface_.sample(MapId::microNormal, uv);
    const double texelMm = surface_.shape().layout().widthMm / width_;
    return Vector2d(0.5 - stored[0], 0.5 - stored[1]) / std::max(stored[2] - 0.5, 0.05) +
           Vector2d(rise(1.0 / width_, 0), rise(0, -1.0 / height_)) *
               (kFibreReliefMm / (2 * texelMm));
  }

  [[nodiscard]] Vector2d slopeAt(int x, int y, const BakedSurface& meshSurface) const {
    const Uv uv = uvAt(x, y);
    const Uv place = atlas_.layoutAt(uv);
    const SurfaceFrame frame = surface_.frameAt(place);
    const auto lengthMm = [&](double du, double dv) {
      constexpr double kNudge = 0.01;
      const Uv beside = atlas_.layoutAt({uv[0] + kNudge * du, uv[1] + kNudge * dv});
      return std::max((surface_.frameAt(beside).positionMm - frame.positionMm).norm() / kNudge,
                      1e-9);
    };
    const auto rise = [&](double du, double dv) {
      const auto at = [&](double sign) {
        const double u = uv[0] + sign * du;
        return relief_.sample(atlas_.edges(), {u - std::floor(u), uv[1] + sign * dv})[0];
      };
      return (at(1) - at(-1)) * kFibreReliefMm / (2 * lengthMm(du, dv));
    };
    // Where rows are short, as toward a pole, a step along one spans more texels.
    const double stretch =
        std::clamp(lengthMm(0, 1.0 / height_) / lengthMm(1.0 / width_, 0), 1.0, 100.0);
    return inAtlas(x, y, frame, surface_.gradient(place) - meshSurface.gradient(place)) +
           Vector2d(rise(stretch / width_, 0), rise(0, -1.0 / height_));
  }

  BakedSurface surface_;
  BakedSurface blurred_;
  FloatImage feltColors_;
  std::optional<meshing::Shape> model_;
  Atlas atlas_;
  int width_;
  int height_;
  std::vector<FloatImage> layers_;
  FloatImage color_, normal_, packed_, anisotropy_, relief_;
};

}  // namespace

FlatFelt flattenFelt(const Bake& bake, const BakedSurface& meshSurface, const Atlas& atlas,
                     int width) {
  return Flattener(bake, atlas, width).run(meshSurface);
}

TileProjection projectTile(const Material& material, const Vector3d& positionMm,
                           const Vector3d& normal, const Vector3d& lay) {
  // shaders/sheet.glsl explains these.
  constexpr std::array<double, 3> kBorderWavesPerMm = {2.1, 1.3, 0.8};
  constexpr double kBorderWarpRad = 1.7;
  constexpr double kFacingJitter = 0.09;
  constexpr double kLayJitter = 0.2;
  constexpr double kShortening = 0.975;
  constexpr std::array<double, 2> kFacingOffsets = {0.37, 0.61};
  constexpr double kHalfCotangent = 1.207;

  Vector3d noise;
  for (int c = 0; c < 3; ++c) {
    const double warp = portable::sinCos(positionMm[(c + 1) % 3] * kBorderWavesPerMm[1] +
                                         positionMm[(c + 2) % 3] * kBorderWavesPerMm[2])
                            .sin;
    noise[c] = portable::sinCos(positionMm[c] * kBorderWavesPerMm[0] + kBorderWarpRad * warp).sin;
  }
  const Vector3d torn = normal + kFacingJitter * Vector3d(noise.y(), noise.z(), noise.x());
  const Vector3d facing =
      (torn * (kHalfCotangent / torn.cwiseAbs().maxCoeff())).array().round().matrix().normalized();
  const Vector3d right = (std::abs(facing.y()) > 0.9 ? Vector3d(facing.y(), 0, 0)
                                                     : Vector3d(facing.z(), 0, -facing.x()))
                             .normalized();
  const Vector3d up = facing.cross(right);
  const double eighths = portable::atan2(lay.dot(up), lay.dot(right)) / (kPi / 4);
  const auto [sin, cos] =
      portable::sinCos(kPi / 4 * std::round(eighths + kLayJitter * (noise.x() + noise.z())));
  const Vector3d down = right * cos + up * sin;
  const Vector3d axis = facing.cross(down);
  const Vector3d place = positionMm / (kShortening * material.napTileMm);
  return {{place.dot(axis) + kFacingOffsets[0] * facing.x() + kFacingOffsets[1] * facing.z(),
           place.dot(down) + kFacingOffsets[0] * facing.y() + kFacingOffsets[1] * facing.x()},
          axis,
          down};
}

LinearColor fibreColor(const Material& material, const LinearColor& albedo, float sky) {
  const float facing = std::max(material.napMeanLight[0], 0.01F);
  LinearColor color{};
  for (int c = 0; c < 3; ++c) {
    const float slope =
        std::min(0.85F * material.depthTint * std::sqrt(albedo[c]) * (1 - albedo[c]),
                 albedo[c] * 0.95F / facing);
    color[c] = clamp01(albedo[c] + slope * (sky - facing));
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
