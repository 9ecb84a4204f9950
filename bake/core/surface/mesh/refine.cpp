// Subdivides a mesh by longest-edge bisection, so that per-vertex data has enough resolution. A
// WorkMesh is the user's model while it is being prepared for baking.
#include "surface/mesh/distinct.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// The maximum edge length, as a fraction of the square root of the surface area. It gives about
/// 40,000 well-shaped triangles.
constexpr double kMaxEdgeLength = 0.0145;
/// A mesh of slivers would need many more triangles than this, so it gets longer edges instead.
constexpr std::size_t kMaxAddedTriangles = 120'000;

/// Returns the longest edge if it exceeds `longestMm`, or else -1. Whether an edge is eventually
/// bisected depends only on its own length, so no crack opens.
int edgeToBisect(const std::array<Vector3f, 3>& p, float longestMm) {
  int side = -1;
  for (int k = 0; k < 3; ++k) {
    const float lengthMm = length(p[(k + 1) % 3] - p[k]);
    if (lengthMm <= longestMm) continue;
    longestMm = lengthMm;
    side = k;
  }
  return side;
}

/// Adds to `added` the number of triangles that bisection would add to the triangle `p`.
void countAdded(const std::array<Vector3f, 3>& p, float longestMm, std::size_t& added) {
  const int k = edgeToBisect(p, longestMm);
  if (k < 0 || ++added > kMaxAddedTriangles) return;
  const Vector3f middle = (p[k] + p[(k + 1) % 3]) * 0.5F;
  countAdded({p[k], middle, p[(k + 2) % 3]}, longestMm, added);
  countAdded({middle, p[(k + 1) % 3], p[(k + 2) % 3]}, longestMm, added);
}

/// Returns the edge-length limit, raised in steps of 25% until the added triangles fit the budget.
float longestEdgeMm(const WorkMesh& mesh) {
  for (auto mm = static_cast<float>(kMaxEdgeLength * std::sqrt(mesh.areaMm2()));; mm *= 1.25F) {
    std::size_t added = 0;
    for (std::size_t t = 0; t < mesh.triangles.size() && added <= kMaxAddedTriangles; ++t)
      countAdded(mesh.positionsOf(t), mm, added);
    if (added <= kMaxAddedTriangles) return mm;
  }
}

}  // namespace

void refine(WorkMesh& mesh) {
  const float longestMm = longestEdgeMm(mesh);
  WorkMesh fine;
  // `distinct` welds equal vertices, so two triangles share the midpoint of their common edge.
  Distinct<WorkVertex> distinct;
  std::vector<Triangle> stack;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    Triangle whole = mesh.triangles[t];
    // v increases downward, so unmirrored UVs have a negative signed area.
    const bool isMirrored = signedArea(cornersOf(mesh.vertices, whole, &WorkVertex::uv)) > 0;
    for (std::uint32_t& index : whole) {
      WorkVertex vertex = mesh.vertices[index];
      vertex.handedness = isMirrored ? -1 : 1;
      index = distinct.add(vertex);
    }
    for (stack = {whole}; !stack.empty();) {
      const Triangle v = stack.back();
      stack.pop_back();
      const int k = edgeToBisect(cornersOf(distinct.values, v, &WorkVertex::positionMm), longestMm);
      if (k < 0) {
        fine.triangles.push_back(v);
        fine.materialOf.push_back(mesh.materialOf[t]);
        continue;
      }
      const std::uint32_t middle = distinct.add(
          interpolateVertex(distinct.values[v[k]], distinct.values[v[(k + 1) % 3]], 0.5F));
      stack.push_back({v[k], middle, v[(k + 2) % 3]});
      stack.push_back({middle, v[(k + 1) % 3], v[(k + 2) % 3]});
    }
  }
  fine.vertices = std::move(distinct.values);
  mesh = std::move(fine);
}

}  // namespace feltbake::meshing
