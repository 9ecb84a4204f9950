// Finds the mesh edges along which the felt has seams (material borders, UV cuts or creases sharper
// than `creaseDeg`), and joins them into polylines.
//
// A "point" is a position that all the vertices there share. A "side" is a half-edge: side 3t + k
// runs from corner k of triangle t to the next corner, and `twinOf` gives the opposite one.
#include "surface/mesh/seam_lines.hpp"

#include <deque>

namespace feltbake::meshing {
namespace {

/// A point at which at least this many seams meet is treated as the pole of a UV sphere.
constexpr std::uint32_t kMinPoleValence = 6;

std::vector<bool> markSeamHalfEdges(const WorkMesh& mesh, const Topology& topology,
                                    const MeshSeamsConfig& config) {
  const double creaseCos = portable::sinCos(config.creaseDeg * kRadiansPerDegree).cos;
  const auto uvsDiffer = [&](std::uint32_t a, std::uint32_t b) {
    return length(mesh.vertices[mesh.vertexAt(a)].modelUv -
                  mesh.vertices[mesh.vertexAt(b)].modelUv) > 1e-5F;
  };
  std::vector<bool> isSeam(topology.twinOf.size());
  for (std::uint32_t side = 0; side < isSeam.size(); ++side) {
    const std::uint32_t other = topology.twinOf[side];
    if (other == kNone || other < side) continue;
    isSeam[side] = isSeam[other] =
        (config.materials && mesh.materialOf[side / 3] != mesh.materialOf[other / 3]) ||
        (config.uvs &&
         (uvsDiffer(side, nextCorner(other)) || uvsDiffer(nextCorner(side), other))) ||
        (config.creaseDeg > 0 &&
         dot(mesh.normalOf(side / 3), mesh.normalOf(other / 3)) < creaseCos);
  }
  return isSeam;
}

/// Returns a sign, 1 or -1, for each triangle. A panel is a region bounded by seams. All its
/// triangles share a sign, and neighbouring panels get opposite signs where possible.
std::vector<int> signPanels(const Topology& topology, const std::vector<bool>& isSeam) {
  std::vector<int> signs(isSeam.size() / 3);
  std::deque<std::pair<std::uint32_t, int>> queue;
  for (std::uint32_t seed = 0; seed < signs.size(); ++seed) {
    for (queue.emplace_back(seed, 1); !queue.empty();) {
      const auto [t, sign] = queue.front();
      queue.pop_front();
      if (signs[t] != 0) continue;
      signs[t] = sign;
      for (std::uint32_t side = 3 * t; side < 3 * t + 3; ++side) {
        const std::uint32_t other = topology.twinOf[side];
        if (other == kNone || signs[other / 3] != 0) continue;
        if (isSeam[side]) {
          queue.emplace_back(other / 3, -sign);
        } else {
          queue.emplace_front(other / 3, sign);
        }
      }
    }
  }
  return signs;
}

}  // namespace

std::vector<Segment> traceSeams(const WorkMesh& mesh, const Topology& topology,
                                const MeshSeamsConfig& config) {
  if (!config.materials && !config.uvs && config.creaseDeg <= 0) return {};
  const std::vector<bool> isSeam = markSeamHalfEdges(mesh, topology, config);
  const std::vector<int> signs = signPanels(topology, isSeam);

  // A Junction records the seam edges at a point. A triangle is on the left of its own half-edges,
  // so reversing the edges of negative panels puts the positive panels on the left.
  struct Junction {
    std::uint32_t count = 0;
    std::array<std::uint32_t, 2> edges{};
  };
  std::vector<std::array<std::uint32_t, 2>> edges;
  std::vector<Junction> junctions(topology.pointsMm.size());
  for (std::uint32_t side = 0; side < isSeam.size(); ++side) {
    if (!isSeam[side] || topology.twinOf[side] < side) continue;
    std::array ends = {topology.pointOf[mesh.vertexAt(side)],
                       topology.pointOf[mesh.vertexAt(nextCorner(side))]};
    if (signs[side / 3] < 0) std::swap(ends[0], ends[1]);
    for (const std::uint32_t point : ends)
      junctions[point].edges[junctions[point].count++ % 2] =
          static_cast<std::uint32_t>(edges.size());
    edges.push_back(ends);
  }

  std::vector<Segment> segments;
  std::vector<bool> isTaken(edges.size());
  // Extends a line from `edge` through `point`, until the seam ends, branches or closes a loop.
  const auto follow = [&](std::uint32_t edge, std::uint32_t point, const auto& addPoint) {
    while (junctions[point].count == 2) {
      edge = junctions[point].edges[junctions[point].edges[0] == edge ? 1 : 0];
      if (isTaken[edge]) break;
      isTaken[edge] = true;
      point = edges[edge][edges[edge][0] == point ? 1 : 0];
      addPoint(point);
    }
  };
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    if (isTaken[edge]) continue;
    isTaken[edge] = true;
    std::deque<std::uint32_t> line = {edges[edge][0], edges[edge][1]};
    follow(edge, line.back(), [&](std::uint32_t point) { line.push_back(point); });
    follow(edge, line.front(), [&](std::uint32_t point) { line.push_front(point); });
    // Every edge around the pole of a UV sphere is a cut in the UVs, but is not meant as a seam.
    const auto [minValence, maxValence] =
        std::minmax(junctions[line.front()].count, junctions[line.back()].count);
    if (config.uvs && minValence == 1 && maxValence >= kMinPoleValence) continue;
    const auto first = static_cast<std::uint32_t>(segments.size());
    const auto last = static_cast<std::uint32_t>(first + line.size() - 2);
    for (std::uint32_t s = first; s <= last; ++s)
      segments.push_back({{line[s - first], line[s - first + 1]}, s - 1, s + 1});
    const bool isLoop = line.front() == line.back();
    segments[first].previous = isLoop ? last : kNone;
    segments[last].next = isLoop ? first : kNone;
  }
  return segments;
}

}  // namespace feltbake::meshing
