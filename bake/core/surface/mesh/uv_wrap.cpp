// Wraps a model's UVs (`modelUv`) into the unit square (`uv`), as a repeating texture would, and
// splits the faces that cross a whole-number line. A UV that is within kUvOverhang of the square is
// clamped instead.
#include <map>

#include "surface/mesh/distinct.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// The positions of an edge's two ends.
using EdgeKey = std::array<float, 6>;

/// Returns the ends of edge `k`, in an order that is the same for both triangles that share it.
std::array<WorkVertex, 2> endsOf(const WorkMesh& mesh, const Triangle& triangle, int k) {
  const WorkVertex& a = mesh.vertices[triangle[k]];
  const WorkVertex& b = mesh.vertices[triangle[(k + 1) % 3]];
  if (wordsOf<float>(a.positionMm) < wordsOf<float>(b.positionMm)) return {a, b};
  return {b, a};
}

EdgeKey keyOf(const std::array<WorkVertex, 2>& ends) {
  return wordsOf<float>(std::array{ends[0].positionMm, ends[1].positionMm});
}

/// Splits each edge that crosses the line uv[axis] = `line`. Both of the edge's triangles are
/// split, so no crack opens. Returns whether any edge crossed the line.
bool cutAlong(WorkMesh& mesh, int axis, float line) {
  // This holds how far along each crossing edge the line lies, from 0 to 1.
  std::map<EdgeKey, float> cutFractions;
  for (const Triangle& triangle : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      const auto ends = endsOf(mesh, triangle, k);
      const float from = ends[0].modelUv[axis] - line;
      const float to = ends[1].modelUv[axis] - line;
      if (std::min(from, to) < -kUvOverhang && std::max(from, to) > kUvOverhang)
        cutFractions.emplace(keyOf(ends), from / (from - to));
    }
  }
  if (cutFractions.empty()) return false;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    for (int k = 0; k < 3; ++k) {
      const auto ends = endsOf(mesh, mesh.triangles[t], k);
      const auto found = cutFractions.find(keyOf(ends));
      if (found == cutFractions.end()) continue;
      const WorkVertex middle = interpolateVertex(ends[0], ends[1], found->second);
      if (middle.positionMm == ends[0].positionMm || middle.positionMm == ends[1].positionMm)
        continue;
      Triangle other = mesh.triangles[t];
      other[k] = mesh.triangles[t][(k + 1) % 3] = static_cast<std::uint32_t>(mesh.vertices.size());
      mesh.vertices.push_back(middle);
      mesh.triangles.push_back(other);
      mesh.materialOf.push_back(mesh.materialOf[t]);
    }
  }
  return true;
}

}  // namespace

void wrapUvs(WorkMesh& mesh, const Box& uvBox) {
  for (const int axis : {0, 1}) {
    for (auto n = static_cast<int>(std::ceil(uvBox.low[axis] + kUvOverhang));
         static_cast<float>(n) < uvBox.high[axis] - kUvOverhang; ++n) {
      // An edge on a UV seam may cross the line at a different position in each of its triangles,
      // so a second pass is needed.
      const auto line = static_cast<float>(n);
      if (cutAlong(mesh, axis, line)) cutAlong(mesh, axis, line);
    }
  }
  // Shift each triangle by whole UV units into the unit square. `distinct` welds equal vertices.
  Distinct<WorkVertex> distinct;
  for (Triangle& triangle : mesh.triangles) {
    const Vector3f centre =
        boxOf(cornersOf(mesh.vertices, triangle, &WorkVertex::modelUv)).centre();
    for (std::uint32_t& index : triangle) {
      WorkVertex vertex = mesh.vertices[index];
      vertex.uv = {clamp01(vertex.modelUv.x() - std::floor(centre.x())),
                   clamp01(vertex.modelUv.y() - std::floor(centre.y()))};
      index = distinct.add(vertex);
    }
  }
  mesh.vertices = std::move(distinct.values);
}

}  // namespace feltbake::meshing
