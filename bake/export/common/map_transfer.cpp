// Transfers a model's maps from its original (fine) mesh to a simplified (coarse) one, as in
// high-to-low-poly baking. A dropped part is a connected component that the coarse mesh lacks.
#include "export/common/map_transfer.hpp"

#include "base/threads.hpp"
#include "shading/live_finish.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

using namespace meshing;

constexpr std::array kMaps = {MapId::albedo,       MapId::microNormal,  MapId::aoDepth,
                              MapId::roughness,    MapId::fiberDensity, MapId::fiberDirection,
                              MapId::seamDistance, MapId::puttyMask,    MapId::inkMask,
                              MapId::loftCover,    MapId::height,       MapId::napHeight,
                              MapId::finishOrder,  MapId::print,        MapId::ownColor};

/// A ray starts on a cage above the coarse mesh. The cage's height is `kCageHeightPerGap` times the
/// gap between the meshes, plus `kMinCageFraction` times the model's size.
constexpr float kCageHeightPerGap = 1.5F;
constexpr float kMinCageFraction = 0.002F;
/// A dropped part is painted onto surfaces within this distance, as a fraction of the model's size.
constexpr float kDroppedPartRange = 0.06F;
/// The minimum Z of a tangent-space normal in the map.
constexpr float kMinNormalZ = 0.3F;

/// The points on the two meshes that one texel of the new maps corresponds to.
struct Match {
  MeshPoint coarse, fine;
};

/// Matches each texel by casting a ray from the cage along the coarse mesh's inward normal. If the
/// ray misses, the nearest point of the fine mesh is used.
std::vector<Match> matchTexels(const TransferMeshes& meshes, int width) {
  const float sizeMm = meshes.fine.boxMm().longestSide();
  const bool dropsParts = std::ranges::count(meshes.isDropped, true) > 0;
  std::vector<Match> matches(static_cast<std::size_t>(width) * width);
  forEachRow(width, [&](int y) {
    Match match;
    for (int x = 0; x < width; ++x) {
      const Vector2f uv = Vector2f{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F} *
                          (1 / static_cast<float>(width));
      // The previous texel's triangle is passed as a hint, which speeds up the search.
      match.coarse = meshes.coarse.nearestToUv(uv, match.coarse.triangle);
      const Vector3f pointMm = meshes.coarse.at(match.coarse, &DrawVertex::positionMm);
      const Vector3f up = meshes.coarse.normalAt(match.coarse);
      const float cageMm =
          kCageHeightPerGap * meshes.gapsMm[match.coarse.triangle] + kMinCageFraction * sizeMm;
      // The ray starts this far above the coarse mesh. Above the cage, only dropped parts count as
      // hits.
      const float topMm = std::max(cageMm, dropsParts ? kDroppedPartRange * sizeMm : 0);
      const std::optional<MeshPoint> hit = meshes.fine.firstFrontHit(
          pointMm + up * topMm, up * -1, topMm + cageMm, [&](std::uint32_t triangle, float atMm) {
            return atMm >= topMm - cageMm || meshes.isDropped[triangle];
          });
      match.fine = hit ? *hit : meshes.fine.nearestTo(pointMm, match.fine.triangle);
      matches[static_cast<std::size_t>(y) * width + x] = match;
    }
  });
  return matches;
}

/// Returns the tangent, the bitangent and the normal.
std::array<Vector3f, 3> frameAt(const Shape& shape, const MeshPoint& point) {
  const Vector3f normal = shape.normalAt(point);
  const Vector3f east = tangentToward(shape.at(point, &DrawVertex::east), normal);
  const float handedness = shape.corners(point.triangle, &DrawVertex::handedness)[0];
  return {east, cross(normal, east) * handedness, normal};
}

/// Converts a texel that holds a vector from the fine mesh's tangent space to the coarse mesh's.
std::array<float, 4> toCoarseTangentSpace(const std::array<float, 4>& texel, MipRule rule,
                                          const TransferMeshes& meshes, const Match& match) {
  // The texel is either a normal, stored as 0.5 + n / 2, or a signed direction along the surface.
  const bool isNormal = rule == MipRule::normal;
  const Vector3f stored =
      Vector3f{texel[0], texel[1], texel[2]} - Vector3f{1, 1, 1} * (isNormal ? 0.5F : 0);
  const std::array<Vector3f, 3> from = frameAt(meshes.fine, match.fine);
  const std::array<Vector3f, 3> to = frameAt(meshes.coarse, match.coarse);
  const Vector3f direction =
      unitOr(from[0] * stored.x() + from[1] * stored.y() + from[2] * stored.z(), to[2]);
  const float outward = isNormal ? std::max(dot(direction, to[2]), kMinNormalZ) : 0;
  const Vector3f unit = unitOr({dot(direction, to[0]), dot(direction, to[1]), outward}, {1, 0, 0});
  if (!isNormal) return {unit.x(), unit.y(), 0, 0};
  return {0.5F + unit.x() / 2, 0.5F + unit.y() / 2, 0.5F + unit.z() / 2, 1};
}

}  // namespace

std::map<MapId, Texture> transferMaps(const Bake& bake, const TransferMeshes& meshes, int width) {
  const std::vector<Match> matches = matchTexels(meshes, width);
  // Choose the mip level whose texels are no larger than the new ones, since sampling blurs again.
  // mapSideMm() is the side of the square of surface that a whole map spans at its mean texel
  // density.
  const double maxSourceWidth = 2 * width * meshes.fine.mapSideMm() / meshes.coarse.mapSideMm();
  const LiveFinish live(bake);
  std::map<MapId, Texture> textures;
  for (const MapId id : kMaps) {
    // These three maps let shaders change colours and wear after the bake. They hold the masks for
    // wear and dirt, the decals, and the model's original colours. Not every bake has them.
    if ((id == MapId::finishOrder && !live.hasFinishOrder) ||
        (id == MapId::print && !live.hasPrint) || (id == MapId::ownColor && !live.hasOwnColors))
      continue;
    const FloatImage source = decodeTexture(
        limitWidth(loadTexture(bake, id), static_cast<int>(std::clamp(maxSourceWidth, 1.0, 1e6))));
    const MipRule rule = infoOf(id).mipRule;
    FloatImage image(width, width, source.channels);
    forEachRow(width, [&](int y) {
      for (int x = 0; x < width; ++x) {
        const Match& match = matches[image.indexOf(x, y, 0)];
        const Vector2f uv = meshes.fine.at(match.fine, &DrawVertex::uv);
        std::array<float, 4> texel = source.sample(Mapping::mesh, {uv.x(), uv.y()});
        // Any other mip rule marks a map of vectors, which depend on the tangent space.
        if (rule != MipRule::mean) texel = toCoarseTangentSpace(texel, rule, meshes, match);
        for (int c = 0; c < image.channels; ++c) image.at(x, y, c) = texel[c];
      }
    });
    textures[id] = encodeTexture(std::move(image), infoOf(id).format);
  }
  return textures;
}

}  // namespace feltbake
