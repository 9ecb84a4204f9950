#include "draw/frame.hpp"
#include "scene/meshes.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

void Geometry::load(const MeshSettings& settings, const Material& material) {
  const Mesh built = buildMesh(settings, material);
  static_assert(sizeof(MeshVertex) == 12 * sizeof(float));
  mesh = GlMesh({built.vertices[0].positionMm.data(), built.vertices.size() * 12}, {3, 3, 3, 2, 1},
                built.indices);
  pointsMm.clear();
  for (const MeshVertex& vertex : built.vertices) pointsMm.push_back(vertex.positionMm);
  radiusMm = built.radiusMm;
  reachMm = built.reachMm;
  vertexMm = built.vertexMm;
}

void Geometry::load(const DrawMesh& model) {
  std::vector<float> values;
  values.reserve(16 * model.vertices.size());
  pointsMm.clear();
  reachMm = 0;
  for (const DrawVertex& v : model.vertices) {
    for (const Vec3& vector : {v.positionMm, v.normal, v.east})
      values.insert(values.end(), {vector.x, vector.y, vector.z});
    values.insert(values.end(),
                  {v.uv.x, v.uv.y, v.radiusMm, v.lay.x, v.lay.y, v.lay.z, v.handedness});
    reachMm = std::max(
        reachMm, pointsMm.emplace_back(v.positionMm.x, v.positionMm.y, v.positionMm.z).norm());
  }
  mesh =
      GlMesh(values, {3, 3, 3, 2, 1, 4}, {model.triangles[0].data(), 3 * model.triangles.size()});
  radiusMm = model.boxMm().longestSide() / 2;
}

float Geometry::lowestMm(const Eigen::Vector3f& up) const {
  float lowest = 0;
  for (const Eigen::Vector3f& point : pointsMm) lowest = std::max(lowest, -point.dot(up));
  return lowest;
}

}  // namespace feltbake
