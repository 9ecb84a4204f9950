#include "export/common/tier_model.hpp"

#include "baker/memory_bake.hpp"
#include "base/threads.hpp"
#include "export/common/map_transfer.hpp"
#include "export/common/simplifier.hpp"
#include "export/common/tiers.hpp"
#include "surface/mesh/work_mesh.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

using namespace meshing;

constexpr std::size_t kTriangleBytes = 3 * sizeof(std::uint16_t);
constexpr std::size_t kMaxVertices = 0xffff;
/// What is shut in, like an engine's pistons, keeps this weight in the simplifier, and this share
/// of the texels along a line. It is not left out, as the model may move and show it.
constexpr float kHiddenImportance = 0.02F;
constexpr float kHiddenDensity = 0.3F;
/// A place that sees this much of the sky is in plain view.
constexpr float kPlainView = 0.35F;
/// The cosine past which a vertex's normal no longer suits a face that it has come to lie on.
constexpr float kMinFacing = 0.1F;
/// Of the model's size: a fibre whose root the surface has left by more than this is left out.
constexpr float kFibreGap = 0.008F;

/// How plainly each place of a model is seen, from 0 to 1.
class Exposure {
 public:
  explicit Exposure(const Bake& bake)
      : occlusion_(decodeTexture(limitWidth(loadTexture(bake, MapId::aoDepth), kWidest))) {}

  [[nodiscard]] float at(const Vector2f& uv) const {
    return smoothstep(0.0F, kPlainView, occlusion_.sample(Mapping::mesh, {uv.x(), uv.y()})[0]);
  }

 private:
  static constexpr int kWidest = 2048;
  FloatImage occlusion_;
};

/// Gives a vertex whose faces have turned away from its normal the mean of theirs.
void mendNormals(DrawMesh& mesh) {
  std::vector<Vector3f> sums(mesh.vertices.size(), Vector3f::Zero());
  std::vector<bool> isWrong(mesh.vertices.size());
  for (const Triangle& triangle : mesh.triangles) {
    const Vector3f up =
        unitOrZero(areaVector(cornersOf(mesh.vertices, triangle, &DrawVertex::positionMm)));
    for (const std::uint32_t v : triangle) {
      sums[v] += up;
      if (dot(up, mesh.vertices[v].normal) < kMinFacing) isWrong[v] = true;
    }
  }
  for (std::size_t v = 0; v < sums.size(); ++v)
    if (isWrong[v]) mesh.vertices[v].normal = unitOr(sums[v], mesh.vertices[v].normal);
}

/// For each triangle of a coarse mesh.
struct Survey {
  std::vector<float> gapsMm;     ///< from it to the fine mesh
  std::vector<float> densities;  ///< of the texels that it deserves
};

Survey survey(const DrawMesh& coarse, const Shape& fine, const Exposure& exposure) {
  static const std::array<Vector2f, 4> kProbes = {
      {{0.33F, 0.33F}, {0.45F, 0.1F}, {0.1F, 0.45F}, {0.45F, 0.45F}}};
  const std::size_t count = coarse.triangles.size();
  Survey found{std::vector<float>(count), std::vector<float>(count)};
  forEachIndex(count, [&](std::size_t t) {
    const auto corners = cornersOf(coarse.vertices, coarse.triangles[t], &DrawVertex::positionMm);
    Place place;
    for (const Vector2f& weights : kProbes) {
      const Vector3f pointMm = blend(corners, weights);
      place = fine.nearestTo(pointMm, place.triangle);
      found.gapsMm[t] =
          std::max(found.gapsMm[t], length(fine.at(place, &DrawVertex::positionMm) - pointMm));
      found.densities[t] =
          std::max(found.densities[t],
                   mix(kHiddenDensity, 1.0F, exposure.at(fine.at(place, &DrawVertex::uv))));
    }
  });
  return found;
}

/// `welded`, which has one vertex at each position, cut into charts. Its triangles keep their
/// order.
DrawMesh withAtlas(const DrawMesh& welded, std::span<const float> densities) {
  WorkMesh work{{}, welded.triangles, {}};
  for (const DrawVertex& vertex : welded.vertices) {
    WorkVertex& added = work.vertices.emplace_back();
    added.positionMm = vertex.positionMm;
    added.normal = vertex.normal;
  }
  makeCoarseAtlas(work, densities);
  DrawMesh mesh = frameVertices(work, Topology(work));
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    for (int k = 0; k < 3; ++k) {
      const DrawVertex& from = welded.vertices[welded.triangles[t][k]];
      DrawVertex& to = mesh.vertices[mesh.triangles[t][k]];
      to.radiusMm = from.radiusMm;
      to.lay = tangentToward(from.lay, to.normal);
    }
  }
  return mesh;
}

/// Copies the fibres that still have a surface to stand on.
void keepRootedFibres(const Bake& bake, const TransferMeshes& meshes, MemoryBake& kept) {
  const float mostGapMm = kFibreGap * meshes.fine.boxMm().longestSide();
  const auto isRooted = [&](const std::array<float, 3>& firstMm) {
    const Place root = meshes.fine.nearestTo({firstMm[0], firstMm[1], firstMm[2]});
    const Vector3f rootMm = meshes.fine.at(root, &DrawVertex::positionMm);
    const Vector3f nearestMm =
        meshes.coarse.at(meshes.coarse.nearestTo(rootMm), &DrawVertex::positionMm);
    return length(nearestMm - rootMm) <= mostGapMm;
  };
  kept.strays = loadStrays(bake);
  std::erase_if(kept.strays, [&](const Strand& stray) { return !isRooted(stray.pointsMm[0]); });
  const Loft loft = loadLoft(bake);
  auto first = loft.points.begin();
  for (const std::uint8_t count : loft.pointCounts) {
    if (isRooted(first->positionMm)) {
      kept.loft.pointCounts.push_back(count);
      kept.loft.points.insert(kept.loft.points.end(), first, first + count);
    }
    first += count;
  }
}

std::string droppedNote(const Simplifier& simplifier, const TransferMeshes& meshes, Tier tier) {
  double droppedMm2 = 0;
  for (std::uint32_t t = 0; t < meshes.isDropped.size(); ++t) {
    if (meshes.isDropped[t])
      droppedMm2 += length(areaVector(meshes.fine.corners(t, &DrawVertex::positionMm))) / 2;
  }
  return fmt::format(
      "To fit --tier {}, the smallest or most hidden parts are left out: {} of the model's {}, "
      "with "
      "{:.1f}% of its surface. A larger tier keeps more.",
      nameOf(tier), simplifier.droppedPartCount(), simplifier.partCount(),
      100 * droppedMm2 / meshes.fine.areaMm2());
}

}  // namespace

Bake fitModelToTier(const Bake& bake, const ExportOptions& options, const ModelBudget& budget) {
  const TierLimits& limits = limitsOf(options.tier);
  const Shape fine(loadMesh(bake));
  const Exposure exposure(bake);
  std::vector<float> importance;
  for (const DrawVertex& vertex : fine.mesh().vertices)
    importance.push_back(mix(kHiddenImportance, 1.0F, exposure.at(vertex.uv)));
  Simplifier simplifier(fine.mesh(), importance,
                        limits.screenPx / double{fine.boxMm().longestSide()});
  simplifier.reduceUnseenTo(limits.modelTriangles);
  // A closed mesh has two triangles a vertex. How many more its charts add is known only by trying.
  simplifier.reduceTo(2 * budget.meshBytes / (budget.vertexBytes + 2 * kTriangleBytes));
  const auto mesh = std::make_shared<DrawMesh>();
  Survey surveyed;
  for (;;) {
    DrawMesh welded = simplifier.result();
    mendNormals(welded);
    surveyed = survey(welded, fine, exposure);
    *mesh = withAtlas(welded, surveyed.densities);
    const auto vertices = static_cast<double>(mesh->vertices.size());
    const auto triangles = static_cast<double>(mesh->triangles.size());
    const double bytes =
        vertices * static_cast<double>(budget.vertexBytes) + triangles * kTriangleBytes;
    const double room =
        std::min(static_cast<double>(budget.meshBytes) / bytes, kMaxVertices / vertices);
    if (room >= 1) break;
    simplifier.reduceTo(static_cast<std::size_t>(0.97 * room * triangles));
  }

  const Shape coarse(mesh);
  const TransferMeshes meshes{fine, coarse, std::move(surveyed.gapsMm),
                              simplifier.droppedTriangles()};
  if (simplifier.droppedPartCount() > 0 && options.onNote)
    options.onNote(droppedNote(simplifier, meshes, options.tier));
  // Half as many texels again keep the detail of a bake that is smaller than the tier.
  const int width =
      std::min(budget.mapWidth, bake.manifest.textures.at(MapId::albedo).shape.width * 3 / 2);
  const auto memory = std::make_shared<MemoryBake>();
  memory->mesh = mesh;
  memory->textures = transferMaps(bake, meshes, width);
  memory->textures[MapId::napLayers] = loadTexture(bake, MapId::napLayers);
  keepRootedFibres(bake, meshes, *memory);

  Bake fitted{bake.folder, bake.manifest, memory};
  for (const auto& [id, texture] : memory->textures)
    fitted.manifest.textures.at(id).shape = texture.shape;
  fitted.manifest.material.mapSizeMm.fill(static_cast<float>(coarse.mapSideMm()));
  return fitted;
}

}  // namespace feltbake
