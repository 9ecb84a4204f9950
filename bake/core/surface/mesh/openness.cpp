
#include "base/threads.hpp"
#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// Rays are shared out between the points, and neighbours' results are pooled.
constexpr std::size_t kRays = 1'200'000;
constexpr std::size_t kFewestEach = 6;
constexpr std::size_t kMaxEach = 96;
/// Of the model's size: clears the facets that a smooth normal looks across.
constexpr float kLift = 1.5e-3F;
constexpr double kGoldenAngle = 2.399963229728653;

}  // namespace

std::vector<float> measureOpenness(const Shape& shape, const Topology& topology,
                                   const std::vector<std::uint32_t>& bodyOf) {
  const DrawMesh& mesh = shape.mesh();
  const std::size_t points = topology.pointsMm.size();
  const std::size_t count = std::clamp(kRays / points, kFewestEach, kMaxEach);
  std::vector<Vector2f> spokes;
  for (std::size_t k = 0; k < count; ++k) {
    const auto [sin, cos] = portable::sinCos(kGoldenAngle * static_cast<double>(k));
    spokes.push_back({static_cast<float>(cos), static_cast<float>(sin)});
  }
  std::vector<Vector3f> normals(points, Vector3f::Zero());
  std::vector<std::uint32_t> bodies(points);
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    normals[topology.pointOf[v]] = mesh.vertices[v].normal;
    bodies[topology.pointOf[v]] = bodyOf[v];
  }
  const float liftMm = kLift * mesh.boxMm().longestSide();

  std::vector<float> open(points);
  forEachIndex(points, [&](std::size_t point) {
    // A sunflower on the unit disc, lifted to the hemisphere, is weighted by the cosine.
    Random random(0, 0, point);
    const auto [sin, cos] = portable::sinCos(random.uniform(0, 2 * kPi));
    const auto shift = static_cast<float>(random.uniform());
    const Vector3f normal = normals[point];
    const Vector3f x = anyTangent(normal) * static_cast<float>(cos) +
                       cross(normal, anyTangent(normal)) * static_cast<float>(sin);
    const Vector3f y = cross(normal, x);
    const std::function<bool(std::uint32_t)> isOwnBody = [&](std::uint32_t triangle) {
      return std::ranges::any_of(mesh.triangles[triangle],
                                 [&](std::uint32_t v) { return bodyOf[v] == bodies[point]; });
    };
    for (std::size_t k = 0; k < count; ++k) {
      const float share = clamp01((static_cast<float>(k) + shift) / static_cast<float>(count));
      const Vector3f way = (x * spokes[k].x() + y * spokes[k].y()) * std::sqrt(share) +
                           normal * std::sqrt(1 - share);
      if (!shape.isBlocked(topology.pointsMm[point] + normal * liftMm, way, isOwnBody))
        ++open[point];
    }
    open[point] /= static_cast<float>(count);
  });
  smoothOverEdges(open, topology, static_cast<int>(1 + 2 * kMaxEach / count));

  std::vector<float> byVertex;
  for (const std::uint32_t point : topology.pointOf) byVertex.push_back(open[point]);
  return byVertex;
}

}  // namespace feltbake::meshing
