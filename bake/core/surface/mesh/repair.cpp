// Cleans up a user's model: welds cracks, removes bad faces, orients faces outward and computes
// normals.
//
// A body is a set of vertices that one bone or animated node moves. A "side" is a half-edge: side
// 3t + k runs from corner k of triangle t to the next corner, and `twinOf` gives the opposite one.
// A WorkMesh is the mesh while it is being prepared. Distinct is a set whose add() returns a
// value's index, and so welds equal values. areaVector() is a triangle's normal times twice its
// area.
#include <numeric>

#include "surface/mesh/distinct.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// A component counts as closed if its squared boundary length, divided by its area, is below this
/// value. The ratio is 0.8 for a sphere with a 60° hole, and 6.3 for a hemisphere.
constexpr double kMaxBoundaryRatio = 2;

WorkMesh snapToGrid(const Model& model, double sizeMm) {
  // The grid spacing is a power of two near a millionth of the model's size, so that rounding in
  // the file opens no crack. Adding 0.0F turns -0 into +0.
  const float gridMm = std::ldexp(1.0F, std::ilogb(sizeMm) - 19);
  const auto snap = [&](float mm) { return std::floor(mm / gridMm + 0.5F) * gridMm + 0.0F; };
  WorkMesh mesh{{}, model.triangles, model.materialOf};
  for (const auto& [p, uv, imageUv, color, body] : model.vertices)
    // The normal, the baked maps' UV and the handedness (1) are placeholders that later steps set.
    mesh.vertices.push_back({{snap(p.x()), snap(p.y()), snap(p.z())},
                             Vector3f::Zero(),
                             Vector2f::Zero(),
                             1,
                             uv,
                             imageUv,
                             color,
                             body});
  return mesh;
}

/// Moves apart the coincident vertices of different bodies. Otherwise they would be welded into one
/// surface, which would tear when the bodies are animated.
void separateBodies(WorkMesh& mesh, double sizeMm) {
  // The gap is a fraction of the model's size. It is too small to see, but large enough to survive
  // an export's 16-bit positions.
  constexpr double kGap = 1e-4;
  const auto gapMm = static_cast<float>(kGap * sizeMm);
  Distinct<Vector3f> points;
  Distinct<std::array<std::uint32_t, 2>> pairs;  // The distinct (point, body) pairs.
  std::vector<float> bodiesAt;                   // The number of bodies found so far at each point.
  // For each pair, the number of earlier bodies at its point.
  std::vector<float> rankOf;
  for (WorkVertex& vertex : mesh.vertices) {
    const std::uint32_t point = points.add(vertex.positionMm);
    bodiesAt.resize(points.values.size());
    const std::uint32_t pair = pairs.add({point, vertex.body});
    if (pair == rankOf.size()) rankOf.push_back(bodiesAt[point]++);
    vertex.positionMm += Vector3f{1, 1, 1} * (gapMm * rankOf[pair]);
  }
}

/// Removes faces that have no area or that duplicate an earlier face.
void removeInvalidFaces(WorkMesh& mesh) {
  Distinct<Vector3f> points;
  std::vector<std::uint32_t> pointOf;
  for (const WorkVertex& vertex : mesh.vertices) pointOf.push_back(points.add(vertex.positionMm));
  std::vector<bool> isInvalid;
  Distinct<Triangle> seen;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const Triangle& triangle = mesh.triangles[t];
    Triangle key = {pointOf[triangle[0]], pointOf[triangle[1]], pointOf[triangle[2]]};
    std::sort(key.begin(), key.end());
    const std::size_t known = seen.values.size();
    isInvalid.push_back(length(areaVector(mesh.positionsOf(t))) == 0 || seen.add(key) < known);
  }
  mesh.removeTriangles(isInvalid);
  if (mesh.triangles.empty()) throw inputError("the model is empty: none of its faces has an area");
}

/// Gives each connected component a consistent winding. A component that is closed, or nearly so,
/// faces away from the volume that it encloses. An open one keeps the winding that most of its area
/// had.
void orientOutward(WorkMesh& mesh) {
  const Topology topology(mesh);
  const auto pointAt = [&](std::uint32_t corner) {
    return topology.pointOf[mesh.vertexAt(corner)];
  };
  // Each triangle gets 1 to keep its winding or -1 to reverse it; 0 means not yet visited.
  std::vector<float> signs(mesh.triangles.size());
  for (std::uint32_t seed = 0; seed < signs.size(); ++seed) {
    if (signs[seed] != 0) continue;
    signs[seed] = 1;
    std::vector<std::uint32_t> part = {seed};
    const Vector3f origin = mesh.positionsOf(seed)[0];
    // `volume` is proportional to the signed volume enclosed, and `areaVote` to the area that keeps
    // its winding minus the area that is reversed.
    double volume = 0;
    double areaVote = 0;
    double area = 0;
    double boundaryLength = 0;
    for (std::size_t next = 0; next < part.size(); ++next) {
      const std::uint32_t t = part[next];
      const std::array<Vector3f, 3> corners = mesh.positionsOf(t);
      volume += signs[t] * dot(areaVector(corners), corners[0] - origin);
      areaVote += signs[t] * length(areaVector(corners));
      area += length(areaVector(corners)) / 2;
      for (std::uint32_t side = 3 * t; side < 3 * t + 3; ++side) {
        const std::uint32_t other = topology.twinOf[side];
        if (other == kNone) boundaryLength += length(corners[(side + 1) % 3] - corners[side % 3]);
        if (other == kNone || signs[other / 3] != 0) continue;
        // Two neighbours agree in winding if their shared half-edges start at different points.
        signs[other / 3] = pointAt(side) == pointAt(other) ? -signs[t] : signs[t];
        part.push_back(other / 3);
      }
    }
    if ((square(boundaryLength) < kMaxBoundaryRatio * area ? volume : areaVote) < 0)
      for (const std::uint32_t t : part) signs[t] = -signs[t];
  }
  for (std::size_t t = 0; t < signs.size(); ++t)
    if (signs[t] < 0) std::swap(mesh.triangles[t][1], mesh.triangles[t][2]);
}

/// Computes angle-weighted vertex normals. Union-find groups the corners around a vertex into fans
/// whose faces meet at less than `smoothDeg`, and each fan shares one normal.
void computeNormals(WorkMesh& mesh, double smoothDeg) {
  const Topology topology(mesh);
  const auto corners = static_cast<std::uint32_t>(topology.twinOf.size());
  std::vector<Vector3f> faceNormals(mesh.triangles.size());
  for (std::size_t t = 0; t < faceNormals.size(); ++t) faceNormals[t] = mesh.normalOf(t);
  std::vector<std::uint32_t> parents(corners);
  std::iota(parents.begin(), parents.end(), 0);
  const auto fanOf = [&](std::uint32_t corner) {
    while (parents[corner] != corner) corner = parents[corner] = parents[parents[corner]];
    return corner;
  };
  const auto positionAt = [&](std::uint32_t corner) {
    return mesh.vertices[mesh.vertexAt(corner)].positionMm;
  };
  // The margin ensures that a prism whose faces meet at exactly `smoothDeg` has all its edges
  // treated alike.
  const double minCos = portable::sinCos(smoothDeg * kRadiansPerDegree).cos - 1e-3;
  for (std::uint32_t side = 0; side < corners; ++side) {
    const std::uint32_t other = topology.twinOf[side];
    if (other == kNone || positionAt(side) != positionAt(nextCorner(other)) ||
        dot(faceNormals[side / 3], faceNormals[other / 3]) < minCos)
      continue;
    const std::uint32_t fan = fanOf(side);
    parents[fanOf(nextCorner(other))] = fan;
  }
  std::vector<Vector3f> sums(corners, Vector3f::Zero());
  for (std::uint32_t corner = 0; corner < corners; ++corner) {
    const Vector3f a = positionAt(nextCorner(corner)) - positionAt(corner);
    const Vector3f b = positionAt(nextCorner(nextCorner(corner))) - positionAt(corner);
    sums[fanOf(corner)] += faceNormals[corner / 3] *
                           static_cast<float>(portable::atan2(length(cross(a, b)), dot(a, b)));
  }
  Distinct<WorkVertex> distinct;
  for (std::uint32_t corner = 0; corner < corners; ++corner) {
    WorkVertex vertex = mesh.vertices[mesh.vertexAt(corner)];
    vertex.normal = unitOr(sums[fanOf(corner)], faceNormals[corner / 3]);
    mesh.triangles[corner / 3][corner % 3] = distinct.add(vertex);
  }
  mesh.vertices = std::move(distinct.values);
}

}  // namespace

WorkMesh repairModel(const Model& model, double smoothDeg) {
  const double sizeMm = sizeOf(model);
  WorkMesh mesh = snapToGrid(model, sizeMm);
  separateBodies(mesh, sizeMm);
  // Slivers are merged first, while zero-area faces still connect their neighbours.
  mergeSlivers(mesh, static_cast<float>(sizeMm));
  removeInvalidFaces(mesh);
  orientOutward(mesh);
  computeNormals(mesh, smoothDeg);
  return mesh;
}

}  // namespace feltbake::meshing
