// Builds the mesh of the glTF and Blender exports. `segments` is the number of quads around a ball.
#pragma once

#include "export/common/atlas.hpp"

namespace feltbake {

/// The mesh that an export draws. For a model it is the model's own mesh. Otherwise it is a grid
/// that is displaced by the height map, so that the seam is real geometry.
struct ReliefMesh {
  std::vector<Vector3f> positionsMm;
  std::vector<Vector3f> normals;
  std::vector<Eigen::Vector4f> tangents;  ///< Along u. The bitangent is w · normal × tangent.
  std::vector<Vector2f> uvs;
  std::vector<Vector3f> baseNormals;   ///< The normals before displacement.
  std::vector<Uv> layoutUvs;           ///< The UVs at which BakedSurface samples the maps.
  std::vector<std::uint32_t> indices;  ///< Anticlockwise when seen from outside.
};

/// Loads the maps that buildReliefMesh() needs, at a resolution that suits `segments`.
BakedSurface surfaceForMesh(const Bake& bake, int segments);

/// Builds the mesh at `altitude`, which is 0 at the nap's floor and 1 at its top. The felt's
/// visible surface is at the altitude Material::napSink, which is 0.25 by default.
ReliefMesh buildReliefMesh(const BakedSurface& surface, const Atlas& atlas, int segments,
                           double altitude);

}  // namespace feltbake
