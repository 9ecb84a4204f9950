// Bakes a model's maps again on a coarser copy of its mesh, as for any low-polygon asset.
#pragma once

#include "format/bake_folder.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {

struct TransferMeshes {
  const meshing::Shape& fine;
  const meshing::Shape& coarse;
  std::vector<float> gapsMm;  ///< for each coarse triangle, about how far the fine mesh is from it
  std::vector<bool> isDropped;  ///< for each fine triangle, whether its part has no coarse copy
};

/// Level 0 of the maps that the exports read, `width` across, on the coarse mesh's UVs. The normal
/// map takes on the slopes that the mesh has lost, and dropped parts are painted where they stood.
std::map<MapId, Texture> transferMaps(const Bake& bake, const TransferMeshes& meshes, int width);

}  // namespace feltbake
