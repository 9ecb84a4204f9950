// Transfers a model's maps to a simplified copy of its mesh, as in high-to-low-poly baking.
#pragma once

#include "format/bake_folder.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {

struct TransferMeshes {
  /// The original mesh. A Shape is a mesh with ray and nearest-point queries.
  const meshing::Shape& fine;
  /// The simplified mesh, which has its own UVs.
  const meshing::Shape& coarse;
  /// The approximate distance from each coarse triangle to the fine mesh.
  std::vector<float> gapsMm;
  /// Whether each fine triangle belongs to a part that the coarse mesh lacks.
  std::vector<bool> isDropped;
};

/// Returns mip level 0 of the maps that the exports read, `width` texels wide, in the coarse mesh's
/// UVs. The normal map gains the slopes that the mesh has lost, and dropped parts are painted onto
/// the surface below them.
std::map<MapId, Texture> transferMaps(const Bake& bake, const TransferMeshes& meshes, int width);

}  // namespace feltbake
