#include "export/common/model_mesh.hpp"

#include <meshoptimizer.h>

namespace feltbake {

DrawMesh simplifiedFor(const TierLimits& limits, DrawMesh mesh) {
  // Against the model's size. Past this it would no longer be the same shape.
  constexpr float kMostError = 0.01F;
  if (limits.modelVertices == 0 || mesh.vertices.size() <= limits.modelVertices) return mesh;
  std::vector<std::uint32_t> indices(3 * mesh.triangles.size());
  // A closed mesh has two triangles a vertex; borders between charts take a quarter more vertices.
  indices.resize(meshopt_simplify(indices.data(), mesh.triangles[0].data(), indices.size(),
                                  &mesh.vertices[0].positionMm.x, mesh.vertices.size(),
                                  sizeof(DrawVertex), limits.modelVertices * 9 / 2, kMostError));
  if (indices.empty()) return mesh;
  mesh.vertices.resize(meshopt_optimizeVertexFetch(mesh.vertices.data(), indices.data(),
                                                   indices.size(), mesh.vertices.data(),
                                                   mesh.vertices.size(), sizeof(DrawVertex)));
  mesh.triangles.clear();
  for (std::size_t i = 0; i < indices.size(); i += 3)
    mesh.triangles.push_back({indices[i], indices[i + 1], indices[i + 2]});
  return mesh;
}

}  // namespace feltbake
