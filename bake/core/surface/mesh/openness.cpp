// Computes each vertex's "openness" by casting rays. Openness is sky visibility (ambient
// occlusion): 1 where no ray hits the model, and 0 where all do. `Shape` is the mesh with its ray
// queries.
//
// A "point" is a position that all the vertices there share. A body is a set of vertices that one
// bone or animated node moves. `bodyOf` gives each vertex's body. Only a point's own body occludes
// it.

#include "base/threads.hpp"
#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// The ray budget is divided between the points, and the results are then smoothed over neighbours.
constexpr std::size_t kTotalRays = 1'200'000;
constexpr std::size_t kMinRaysPerPoint = 6;
constexpr std::size_t kMaxRaysPerPoint = 96;
/// Rays start this fraction of the model's size above the surface, so that they clear the facets
/// around a smooth normal.
constexpr float kRayBias = 1.5e-3F;
constexpr double kGoldenAngle = 2.399963229728653;  ///< In radians.

}  // namespace

std::vector<float> measureOpenness(const Shape& shape, const Topology& topology,
                                   const std::vector<std::uint32_t>& bodyOf) {
  const DrawMesh& mesh = shape.mesh();
  const std::size_t points = topology.pointsMm.size();
  const std::size_t rayCount = std::clamp(kTotalRays / points, kMinRaysPerPoint, kMaxRaysPerPoint);
  std::vector<Vector2f> azimuths;
  for (std::size_t k = 0; k < rayCount; ++k) {
    const auto [sin, cos] = portable::sinCos(kGoldenAngle * static_cast<double>(k));
    azimuths.push_back({static_cast<float>(cos), static_cast<float>(sin)});
  }
  std::vector<Vector3f> normals(points, Vector3f::Zero());
  std::vector<std::uint32_t> bodies(points);
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    normals[topology.pointOf[v]] = mesh.vertices[v].normal;
    bodies[topology.pointOf[v]] = bodyOf[v];
  }
  const float biasMm = kRayBias * mesh.boxMm().longestSide();

  std::vector<float> visibility(points);
  forEachIndex(points, [&](std::size_t point) {
    // A Fibonacci (Vogel) spiral on the unit disc, projected up to the hemisphere, gives
    // cosine-weighted directions.
    Random random(/*seed=*/0, /*stream=*/0, /*index=*/point);
    const auto [sin, cos] = portable::sinCos(random.uniform(0, 2 * kPi));
    const auto jitter = static_cast<float>(random.uniform());
    const Vector3f& normal = normals[point];
    const Vector3f x = anyTangent(normal) * static_cast<float>(cos) +
                       cross(normal, anyTangent(normal)) * static_cast<float>(sin);
    const Vector3f y = cross(normal, x);
    const std::function<bool(std::uint32_t)> isOwnBody = [&](std::uint32_t triangle) {
      return std::ranges::any_of(mesh.triangles[triangle],
                                 [&](std::uint32_t v) { return bodyOf[v] == bodies[point]; });
    };
    for (std::size_t k = 0; k < rayCount; ++k) {
      const float radiusSquared =
          clamp01((static_cast<float>(k) + jitter) / static_cast<float>(rayCount));
      const Vector3f direction =
          (x * azimuths[k].x() + y * azimuths[k].y()) * std::sqrt(radiusSquared) +
          normal * std::sqrt(1 - radiusSquared);
      if (!shape.isBlocked(topology.pointsMm[point] + normal * biasMm, direction, isOwnBody))
        ++visibility[point];
    }
    visibility[point] /= static_cast<float>(rayCount);
  });
  // Fewer rays give more noise, so they get more iterations of smoothing.
  smoothOverEdges(visibility, topology, static_cast<int>(1 + 2 * kMaxRaysPerPoint / rayCount));

  std::vector<float> byVertex;
  for (const std::uint32_t point : topology.pointOf) byVertex.push_back(visibility[point]);
  return byVertex;
}

}  // namespace feltbake::meshing
