// Fits a model's bake to a tier. It simplifies the original (fine) mesh by edge collapse, unwraps
// the resulting (coarse) mesh, and transfers the maps and fibres to it. A part is a connected
// component of the mesh.
//
// A meshing::Shape is a mesh with nearest-point queries. `occlusion_` and the aoDepth map both hold
// sky visibility: 1 is open and 0 is enclosed.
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
/// Enclosed geometry, such as an engine's pistons, keeps this weight in the simplifier. It is not
/// removed, because the model may be animated and reveal it.
constexpr float kHiddenImportance = 0.02F;
/// The texel density of enclosed geometry, relative to that of visible geometry.
constexpr float kHiddenDensity = 0.3F;
/// A point with at least this sky visibility counts as fully visible.
constexpr float kFullVisibility = 0.35F;
/// A vertex normal is replaced if its cosine with an adjacent face's normal is below this value.
constexpr float kMinFacing = 0.1F;
/// A fibre is dropped if simplification moves the surface further than this from its root, as a
/// fraction of the model's size.
constexpr float kMaxRootGap = 0.008F;

/// Estimates from the occlusion map how visible each point of a model is, from 0 to 1.
class VisibilityMap {
 public:
  explicit VisibilityMap(const Bake& bake)
      : occlusion_(decodeTexture(limitWidth(loadTexture(bake, MapId::aoDepth), kMaxWidth))) {}

  [[nodiscard]] float at(const Vector2f& uv) const {
    return smoothstep(0.0F, kFullVisibility, occlusion_.sample(Mapping::mesh, {uv.x(), uv.y()})[0]);
  }

 private:
  static constexpr int kMaxWidth = 2048;
  FloatImage occlusion_;
};

/// Replaces each vertex normal that points away from one of its faces with the mean of the face
/// normals.
void repairNormals(DrawMesh& mesh) {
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

/// Measurements of each triangle of a simplified mesh.
struct TriangleMeasures {
  std::vector<float> gapsMm;     ///< The distance to the original mesh.
  std::vector<float> densities;  ///< The relative texel density that the triangle needs.
};

TriangleMeasures measureTriangles(const DrawMesh& coarse, const Shape& fine,
                                  const VisibilityMap& visibility) {
  // These are the barycentric coordinates at which each triangle is sampled.
  static const std::array<Vector2f, 4> kProbes = {
      {{0.33F, 0.33F}, {0.45F, 0.1F}, {0.1F, 0.45F}, {0.45F, 0.45F}}};
  const std::size_t count = coarse.triangles.size();
  TriangleMeasures found{std::vector<float>(count), std::vector<float>(count)};
  forEachIndex(count, [&](std::size_t t) {
    const auto corners = cornersOf(coarse.vertices, coarse.triangles[t], &DrawVertex::positionMm);
    MeshPoint nearest;
    for (const Vector2f& weights : kProbes) {
      const Vector3f pointMm = blend(corners, weights);
      nearest = fine.nearestTo(pointMm, nearest.triangle);
      found.gapsMm[t] =
          std::max(found.gapsMm[t], length(fine.at(nearest, &DrawVertex::positionMm) - pointMm));
      found.densities[t] =
          std::max(found.densities[t],
                   mix(kHiddenDensity, 1.0F, visibility.at(fine.at(nearest, &DrawVertex::uv))));
    }
  });
  return found;
}

/// Unwraps `welded`, which has one vertex at each position, into UV charts. The triangles keep
/// their order.
DrawMesh withAtlas(const DrawMesh& welded, std::span<const float> densities) {
  // A WorkMesh is the editable form of a mesh, which the unwrapper takes. A DrawMesh is the final
  // form, with the tangents and the other attributes that shaders read.
  WorkMesh work{{}, welded.triangles, {}};
  for (const DrawVertex& vertex : welded.vertices) {
    WorkVertex& added = work.vertices.emplace_back();
    added.positionMm = vertex.positionMm;
    added.normal = vertex.normal;
  }
  makeCoarseAtlas(work, densities);
  DrawMesh mesh = buildDrawMesh(work, Topology(work));
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    for (int k = 0; k < 3; ++k) {
      const DrawVertex& from = welded.vertices[welded.triangles[t][k]];
      DrawVertex& to = mesh.vertices[mesh.triangles[t][k]];
      // A WorkMesh carries neither the radius of curvature nor the lay, so they are copied back.
      to.radiusMm = from.radiusMm;
      to.lay = tangentToward(from.lay, to.normal);
    }
  }
  return mesh;
}

/// Copies the fibres whose roots still lie on the simplified mesh into `kept`.
void keepRootedFibres(const Bake& bake, const TransferMeshes& meshes, MemoryBake& kept) {
  const float maxGapMm = kMaxRootGap * meshes.fine.boxMm().longestSide();
  // `firstMm` is a fibre's first point.
  const auto isRooted = [&](const std::array<float, 3>& firstMm) {
    const MeshPoint root = meshes.fine.nearestTo({firstMm[0], firstMm[1], firstMm[2]});
    const Vector3f rootMm = meshes.fine.at(root, &DrawVertex::positionMm);
    const Vector3f nearestMm =
        meshes.coarse.at(meshes.coarse.nearestTo(rootMm), &DrawVertex::positionMm);
    return length(nearestMm - rootMm) <= maxGapMm;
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

/// Returns the note that tells the user how many parts were dropped.
std::string droppedNote(const Simplifier& simplifier, const TransferMeshes& meshes, Tier tier) {
  double droppedMm2 = 0;
  for (std::uint32_t t = 0; t < meshes.isDropped.size(); ++t) {
    if (meshes.isDropped[t])
      droppedMm2 += length(areaVector(meshes.fine.corners(t, &DrawVertex::positionMm))) / 2;
  }
  return fmt::format(
      "To fit --tier {}, the smallest or most hidden parts are left out: {} of the model's {}, "
      "with {:.1f}% of its surface. A larger tier keeps more.",
      nameOf(tier), simplifier.droppedPartCount(), simplifier.partCount(),
      100 * droppedMm2 / meshes.fine.areaMm2());
}

}  // namespace

Bake fitModelToTier(const Bake& bake, const ExportOptions& options, const ModelBudget& budget) {
  const TierLimits& limits = limitsOf(options.tier);
  const Shape fine(loadMesh(bake));
  const VisibilityMap visibility(bake);
  std::vector<float> importance;
  for (const DrawVertex& vertex : fine.mesh().vertices)
    importance.push_back(mix(kHiddenImportance, 1.0F, visibility.at(vertex.uv)));
  Simplifier simplifier(fine.mesh(), importance,
                        limits.screenPx / double{fine.boxMm().longestSide()});
  // First remove the detail that cannot be seen, but keep enough triangles for skinning.
  simplifier.reduceInvisiblyTo(limits.modelTriangles);
  // A closed mesh has two triangles per vertex. The charts add an unknown number of vertices, so
  // the loop below unwraps and simplifies again until the mesh fits.
  simplifier.reduceTo(2 * budget.meshBytes / (budget.vertexBytes + 2 * kTriangleBytes));
  const auto mesh = std::make_shared<DrawMesh>();
  TriangleMeasures measures;
  for (;;) {
    DrawMesh welded = simplifier.result();
    repairNormals(welded);
    measures = measureTriangles(welded, fine, visibility);
    *mesh = withAtlas(welded, measures.densities);
    const auto vertices = static_cast<double>(mesh->vertices.size());
    const auto triangles = static_cast<double>(mesh->triangles.size());
    const double bytes =
        vertices * static_cast<double>(budget.vertexBytes) + triangles * kTriangleBytes;
    // This is the limit divided by the present size, for whichever limit is tighter.
    const double budgetRatio =
        std::min(static_cast<double>(budget.meshBytes) / bytes, kMaxVertices / vertices);
    if (budgetRatio >= 1) break;
    // The next try aims 3% low, so that the loop ends soon.
    simplifier.reduceTo(static_cast<std::size_t>(0.97 * budgetRatio * triangles));
  }

  const Shape coarse(mesh);
  const TransferMeshes meshes{fine, coarse, std::move(measures.gapsMm),
                              simplifier.droppedTriangles()};
  if (simplifier.droppedPartCount() > 0 && options.onNote)
    options.onNote(droppedNote(simplifier, meshes, options.tier));
  // When the bake is smaller than the tier allows, 1.5 times its width is enough to keep its
  // detail.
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
  // The new atlas has another texel density, so the size of surface that a map spans changes.
  fitted.manifest.material.mapSizeMm.fill(static_cast<float>(coarse.mapSideMm()));
  return fitted;
}

}  // namespace feltbake
