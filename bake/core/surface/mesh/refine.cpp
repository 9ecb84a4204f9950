#include "surface/mesh/distinct.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// The longest edge, as a share of the root of the area: about 40,000 triangles of a good shape.
constexpr double kLongestEdge = 0.0145;
/// Slivers need many more, and get longer edges instead.
constexpr std::size_t kMaxAdded = 120'000;

/// The side to halve, or -1. Whether an edge is halved depends on it alone, so no crack opens.
int sideToHalve(const std::array<Vector3f, 3>& p, float longestMm) {
  int side = -1;
  for (int k = 0; k < 3; ++k) {
    const float lengthMm = length(p[(k + 1) % 3] - p[k]);
    if (lengthMm <= longestMm) continue;
    longestMm = lengthMm;
    side = k;
  }
  return side;
}

void countAdded(const std::array<Vector3f, 3>& p, float longestMm, std::size_t& added) {
  const int k = sideToHalve(p, longestMm);
  if (k < 0 || ++added > kMaxAdded) return;
  const Vector3f middle = (p[k] + p[(k + 1) % 3]) * 0.5F;
  countAdded({p[k], middle, p[(k + 2) % 3]}, longestMm, added);
  countAdded({middle, p[(k + 1) % 3], p[(k + 2) % 3]}, longestMm, added);
}

float longestEdgeMm(const WorkMesh& mesh) {
  for (auto mm = static_cast<float>(kLongestEdge * std::sqrt(mesh.areaMm2()));; mm *= 1.25F) {
    std::size_t added = 0;
    for (std::size_t t = 0; t < mesh.triangles.size() && added <= kMaxAdded; ++t)
      countAdded(mesh.positionsOf(t), mm, added);
    if (added <= kMaxAdded) return mm;
  }
}

}  // namespace

void refine(WorkMesh& mesh) {
  const float longestMm = longestEdgeMm(mesh);
  WorkMesh fine;
  Distinct<WorkVertex> distinct;
  std::vector<Triangle> waiting;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    Triangle whole = mesh.triangles[t];
    const bool isMirrored = signedArea(cornersOf(mesh.vertices, whole, &WorkVertex::uv)) > 0;
    for (std::uint32_t& index : whole) {
      WorkVertex vertex = mesh.vertices[index];
      vertex.handedness = isMirrored ? -1 : 1;
      index = distinct.add(vertex);
    }
    for (waiting = {whole}; !waiting.empty();) {
      const Triangle v = waiting.back();
      waiting.pop_back();
      const int k = sideToHalve(cornersOf(distinct.values, v, &WorkVertex::positionMm), longestMm);
      if (k < 0) {
        fine.triangles.push_back(v);
        fine.materialOf.push_back(mesh.materialOf[t]);
        continue;
      }
      const std::uint32_t middle =
          distinct.add(between(distinct.values[v[k]], distinct.values[v[(k + 1) % 3]], 0.5F));
      waiting.push_back({v[k], middle, v[(k + 2) % 3]});
      waiting.push_back({middle, v[(k + 1) % 3], v[(k + 2) % 3]});
    }
  }
  fine.vertices = std::move(distinct.values);
  mesh = std::move(fine);
}

}  // namespace feltbake::meshing
