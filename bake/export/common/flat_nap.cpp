#include "export/common/flat_nap.hpp"

#include <cstring>

#include "base/portable_math.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kNapChannels = 4;
/// The layers are filtered in groups of this many, a fixed count that the compiler can vectorise.
constexpr std::size_t kLayersPerGroup = 8;
constexpr std::size_t kGroupBytes = kLayersPerGroup * kNapChannels;

}  // namespace

FlatNap::FlatNap(const Bake& bake, int outputWidth)
    : layStrength_(bake.manifest.material.layStrength) {
  const Material& material = bake.manifest.material;
  // This is the number of output texels along one repeat of the tile. mapSizeMm[0] is the width of
  // the surface that a map covers.
  const double texelsInTile =
      static_cast<double>(outputWidth) * material.napTileMm / material.mapSizeMm[0];
  // Choose a mip level with up to about two texels of the tile for each texel of the output.
  const Texture nap = limitWidth(loadTexture(bake, MapId::napLayers),
                                 std::max(static_cast<int>(2.2 * texelsInTile), 1));
  shape_ = nap.shape;
  const std::size_t layers = shape_.layers;
  const std::size_t texels = static_cast<std::size_t>(shape_.width) * shape_.height;
  // The padding lets sample() read a whole group at the last texel.
  columns_.resize(shape_.bytes() + kGroupBytes);
  for (std::size_t i = 0; i < texels; ++i) {
    for (std::size_t depth = 0; depth < layers; ++depth) {
      std::memcpy(&columns_[(i * layers + depth) * kNapChannels],
                  &nap.levels[0][((layers - 1 - depth) * texels + i) * kNapChannels], kNapChannels);
    }
  }
}

NapSample FlatNap::sample(const Uv& tileUv, const Vector2f& lay, float density) const {
  const BilinearTaps taps = bilinearTaps(Mapping::tile, tileUv, shape_.width, shape_.height);
  // Directions are held as (cos 2a, sin 2a), because a fibre looks the same from both ends. The
  // tile stores them in bytes, as 128 + 127 x.
  const Vector2f combing =
      Vector2f(square(lay.x()) - square(lay.y()), 2 * lay.x() * lay.y()) * (layStrength_ / 127);
  const std::size_t layers = shape_.layers;
  const float altitudePerLayer = 1 / static_cast<float>(std::max<std::size_t>(layers - 1, 1));
  NapSample sum;
  float transmittance = 1;
  std::array<float, kGroupBytes> group;
  for (std::size_t depth = 0;; ++depth) {
    if (depth % kLayersPerGroup == 0) {
      group.fill(0);
      for (int tap = 0; tap < 4; ++tap) {
        const std::uint8_t* bytes = &columns_[(taps.texels[tap] * layers + depth) * kNapChannels];
        for (std::size_t i = 0; i < kGroupBytes; ++i)
          group[i] += taps.weights[tap] * static_cast<float>(bytes[i]);
      }
    }
    // A layer holds its coverage, and then its fibres' direction and sky visibility, which are both
    // premultiplied by the coverage.
    const float* texel = &group[depth % kLayersPerGroup * kNapChannels];
    const float coverage = texel[0] * (1 / 255.0F);
    const float light = texel[3] * (1 / 255.0F);
    const std::size_t layer = layers - 1 - depth;
    if (layer == 0) {  // This is the opaque mat.
      sum.coverage = 1 - transmittance;
      sum.sky += transmittance * light;
      return sum;
    }
    // Fibres that run along the lay gain coverage, and those that cross it lose some.
    const float combed = coverage + combing.dot(Vector2f(texel[1] - 128, texel[2] - 128));
    const float weight = transmittance * clamp01(combed * density);
    sum.sky += weight * std::min(light / std::max(coverage, 0.002F), 1.0F);
    // Fibres count as loose increasingly from 15% to about half of the way up the nap.
    const float altitude = (static_cast<float>(layer) - 0.5F) * altitudePerLayer;
    sum.loose += weight * clamp01(3 * altitude - 0.45F);
    transmittance -= weight;
  }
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

}  // namespace feltbake
