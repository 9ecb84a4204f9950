// The geometry on which a bake is drawn.
// A model is a mesh that the user supplied, and that is stored in the bake.
#pragma once

#include "runtime/gpu_bake.hpp"
#include "runtime/meshes.hpp"

namespace feltbake {

struct FeltMesh {
  /// Uploads the bake's own model if it has one, and otherwise the shape that `settings` describe.
  FeltMesh(const GpuBake& bake, const MeshSettings& settings);

  /// Returns how far the mesh extends from the origin in the direction opposite to `up`.
  [[nodiscard]] float depthBelowOriginMm(const Eigen::Vector3f& up) const;

  GlMesh triangles;
  /// The polygon on which a ball is drawn when it is ray marched, or is an impostor.
  GlMesh billboard = makeDiscPolygon();
  std::vector<Eigen::Vector3f> positionsMm;  ///< A CPU copy of the vertices' positions.
  float radiusMm = 0;          ///< A ball's radius, or half of the longest side of another shape.
  float boundingRadiusMm = 0;  ///< The distance from the origin to the furthest vertex.
  float vertexSpacingMm = 0;   ///< The typical length of an edge. It is 0 for a model.

 private:
  void upload(const Mesh& mesh);       ///< Takes a built-in shape.
  void upload(const DrawMesh& model);  ///< Takes the user's model.
};

}  // namespace feltbake
