// Computes the DrawMesh's per-vertex tangent frames and curvature. The DrawMesh is the final mesh
// that viewers draw, and the WorkMesh is the intermediate one from which it is built.
//
// A "point" is a position that all the vertices there share. A vertex's `handedness` is -1 where
// its UVs are mirrored, and 1 elsewhere.
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {
namespace {

/// Returns one normal for each point. At a hard edge, it is the mean of the normals that meet
/// there.
std::vector<Vector3f> pointNormals(const WorkMesh& mesh, const Topology& topology) {
  std::vector<Vector3f> sums(topology.pointsMm.size(), Vector3f::Zero());
  // `previous` is the last normal seen at each point, so that a repeated normal is not added again.
  std::vector<Vector3f> previous(sums.size(), Vector3f::Zero());
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    const std::uint32_t point = topology.pointOf[v];
    const Vector3f normal = unitOr(mesh.vertices[v].normal, {0, 0, 1});
    if (normal != previous[point]) sums[point] += normal;
    previous[point] = normal;
  }
  for (std::size_t point = 0; point < sums.size(); ++point)
    sums[point] = unitOr(sums[point], previous[point]);
  return sums;
}

/// Returns each point's mean curvature, in 1/mm and positive where convex. It is estimated from how
/// fast the normal changes along each edge.
std::vector<float> meanCurvatures(const Topology& topology, const std::vector<Vector3f>& normals) {
  std::vector<float> curvatures(normals.size());
  std::vector<float> squaredLengths(normals.size(), 1e-20F);
  for (const auto& edge : topology.edges) {
    const Vector3f along = topology.pointsMm[edge[1]] - topology.pointsMm[edge[0]];
    for (const std::uint32_t point : edge) {
      curvatures[point] += dot(normals[edge[1]] - normals[edge[0]], along);
      squaredLengths[point] += dot(along, along);
    }
  }
  for (std::size_t point = 0; point < curvatures.size(); ++point)
    curvatures[point] /= squaredLengths[point];
  smoothOverEdges(curvatures, topology, /*iterations=*/3);
  return curvatures;
}

}  // namespace

DrawMesh buildDrawMesh(const WorkMesh& mesh, const Topology& topology) {
  const std::vector<Vector3f> normals = pointNormals(mesh, topology);
  const std::vector<float> curvatures = meanCurvatures(topology, normals);
  std::vector<Vector3f> tangents(mesh.vertices.size(), Vector3f::Zero());
  for (const Triangle& triangle : mesh.triangles) {
    const auto p = cornersOf(mesh.vertices, triangle, &WorkVertex::positionMm);
    const auto uv = cornersOf(mesh.vertices, triangle, &WorkVertex::uv);
    const Vector3f alongU =
        (p[1] - p[0]) * (uv[2].y() - uv[0].y()) - (p[2] - p[0]) * (uv[1].y() - uv[0].y());
    // `alongU` is dP/du times the signed UV area. That area is negative for unmirrored UVs, because
    // v increases downward, so the weight cancels its sign.
    const float weight = -mesh.vertices[triangle[0]].handedness * length(areaVector(p));
    for (const std::uint32_t v : triangle) tangents[v] += unitOrZero(alongU) * weight;
  }
  DrawMesh drawn{{}, mesh.triangles};
  drawn.vertices.reserve(mesh.vertices.size());
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    const WorkVertex& vertex = mesh.vertices[v];
    const std::uint32_t point = topology.pointOf[v];
    // The last two fields are the radius of curvature and the combing direction, which combMesh()
    // sets later.
    drawn.vertices.push_back({vertex.positionMm, normals[point],
                              tangentToward(tangents[v], normals[point]), vertex.handedness,
                              vertex.uv, 1 / std::max(curvatures[point], 1 / kFlatRadiusMm),
                              Vector3f::Zero()});
  }
  return drawn;
}

}  // namespace feltbake::meshing
