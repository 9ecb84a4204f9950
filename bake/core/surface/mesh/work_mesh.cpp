// Basic operations on the intermediate mesh between a user's model and the mesh that is drawn.
//
// A "point" is a position that all the vertices there share. A "side" is a half-edge: side 3t + k
// runs from corner k of triangle t to the next corner, and `twinOf` gives the opposite one. A body
// is a set of vertices that one bone or animated node moves.
#include "surface/mesh/work_mesh.hpp"

#include <numeric>

#include "surface/mesh/distinct.hpp"

namespace feltbake::meshing {

WorkVertex interpolateVertex(const WorkVertex& a, const WorkVertex& b, float t) {
  const auto mixed = [&](auto field) { return (a.*field * (1 - t) + b.*field * t).eval(); };
  return {mixed(&WorkVertex::positionMm), mixed(&WorkVertex::normal),
          mixed(&WorkVertex::uv),         a.handedness,
          mixed(&WorkVertex::modelUv),    mixed(&WorkVertex::imageUv),
          mixed(&WorkVertex::color),      std::min(a.body, b.body)};
}

double WorkMesh::areaMm2() const {
  double sum = 0;
  for (std::size_t t = 0; t < triangles.size(); ++t) sum += length(areaVector(positionsOf(t)));
  return sum / 2;
}

void WorkMesh::removeTriangles(const std::vector<bool>& isRemoved) {
  std::size_t kept = 0;
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    if (isRemoved[t]) continue;
    triangles[kept] = triangles[t];
    materialOf[kept++] = materialOf[t];
  }
  triangles.resize(kept);
  materialOf.resize(kept);
}

Topology::Topology(const WorkMesh& mesh) : twinOf(3 * mesh.triangles.size(), kNone) {
  Distinct<Vector3f> points;
  for (const WorkVertex& vertex : mesh.vertices) pointOf.push_back(points.add(vertex.positionMm));
  pointsMm = std::move(points.values);

  const auto endsOf = [&](std::uint32_t side) -> std::pair<std::uint32_t, std::uint32_t> {
    return std::minmax(pointOf[mesh.vertexAt(side)], pointOf[mesh.vertexAt(nextCorner(side))]);
  };
  // A counting sort groups the half-edges by their lower point. Each entry is (higher point,
  // half-edge).
  std::vector<std::uint32_t> starts(pointsMm.size() + 1);
  for (std::uint32_t side = 0; side < twinOf.size(); ++side) ++starts[endsOf(side).first];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::pair<std::uint32_t, std::uint32_t>> buckets(twinOf.size());
  for (std::uint32_t side = 0; side < twinOf.size(); ++side) {
    const auto [low, high] = endsOf(side);
    buckets[--starts[low]] = {high, side};
  }
  for (std::uint32_t point = 0; point < pointsMm.size(); ++point) {
    const std::uint32_t end = starts[point + 1];
    std::sort(buckets.begin() + starts[point], buckets.begin() + end);
    for (std::uint32_t first = starts[point], last = first; first < end; first = last) {
      while (last < end && buckets[last].first == buckets[first].first) ++last;
      edges.push_back({point, buckets[first].first});
      // Only an edge with exactly two triangles has twins; others are boundaries or non-manifold.
      if (last - first != 2) continue;
      twinOf[buckets[first].second] = buckets[first + 1].second;
      twinOf[buckets[first + 1].second] = buckets[first].second;
    }
  }
}

void smoothOverEdges(std::vector<float>& values, const Topology& topology, int iterations) {
  std::vector<float> counts(values.size(), 1);
  for (const auto& edge : topology.edges)
    for (const std::uint32_t point : edge) ++counts[point];
  for (int iteration = 0; iteration < iterations; ++iteration) {
    std::vector<float> sums = values;
    for (const auto& [a, b] : topology.edges) {
      sums[a] += values[b];
      sums[b] += values[a];
    }
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = sums[i] / counts[i];
  }
}

}  // namespace feltbake::meshing
