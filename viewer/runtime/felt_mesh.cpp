// Uploads the mesh on which the felt is drawn.
#include "runtime/felt_mesh.hpp"

#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

FeltMesh::FeltMesh(const GpuBake& bake, const MeshSettings& settings) {
  // A DrawMesh is the user's model, as the bake stores it. A Mesh is one of the built-in shapes.
  if (bake.model() != nullptr) {
    upload(*bake.model());
  } else {
    upload(buildMesh(settings, bake.material()));
  }
}

void FeltMesh::upload(const Mesh& mesh) {
  constexpr std::size_t kFloatsPerVertex = 12;
  static_assert(sizeof(MeshVertex) == kFloatsPerVertex * sizeof(float));
  // The attribute widths follow the fields of MeshVertex: position, normal, tangent, UV and radius
  // of curvature.
  triangles = GlMesh({mesh.vertices[0].positionMm.data(), mesh.vertices.size() * kFloatsPerVertex},
                     {3, 3, 3, 2, 1}, mesh.indices);
  for (const MeshVertex& vertex : mesh.vertices) positionsMm.push_back(vertex.positionMm);
  radiusMm = mesh.radiusMm;
  boundingRadiusMm = mesh.boundingRadiusMm;
  vertexSpacingMm = mesh.vertexSpacingMm;
}

void FeltMesh::upload(const DrawMesh& model) {
  // The attributes are those of a MeshVertex, followed by the lay and the handedness of the UVs,
  // which is -1 where they are mirrored.
  std::vector<float> values;
  // A vertex's `east` is its tangent along u, and its `radiusMm` is its radius of curvature.
  for (const DrawVertex& v : model.vertices) {
    for (const Vector3f& vector : {v.positionMm, v.normal, v.east})
      values.insert(values.end(), {vector.x(), vector.y(), vector.z()});
    values.insert(values.end(),
                  {v.uv.x(), v.uv.y(), v.radiusMm, v.lay.x(), v.lay.y(), v.lay.z(), v.handedness});
    positionsMm.push_back(v.positionMm);
    boundingRadiusMm = std::max(boundingRadiusMm, positionsMm.back().norm());
  }
  triangles =
      GlMesh(values, {3, 3, 3, 2, 1, 4}, {model.triangles[0].data(), 3 * model.triangles.size()});
  radiusMm = model.boxMm().longestSide() / 2;
}

float FeltMesh::depthBelowOriginMm(const Eigen::Vector3f& up) const {
  float depthMm = 0;
  for (const Eigen::Vector3f& position : positionsMm)
    depthMm = std::max(depthMm, -position.dot(up));
  return depthMm;
}

}  // namespace feltbake
