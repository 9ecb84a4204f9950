// Users' model files, through Assimp, and rays, through Embree. Both are loaded on first use.
#pragma once

#include "mesh/mesh_config.hpp"
#include "mesh/model.hpp"
#include "mesh/rays.hpp"
#include "system/files.hpp"

namespace feltbake {

struct ModelFile {
  Model model;                    ///< fitted
  std::vector<fs::path> files;    ///< all that were read, the model's own first
  std::vector<fs::path> missing;  ///< that it names, and would read if they appeared
  Names notes;                    ///< whole sentences for the user, with no folder in them
};

/// Reads `config.file`: glTF, GLB, OBJ, FBX, STL, PLY or Collada, by its extension; or the bytes of
/// packModel(), which are upright already. "builtin:toy.glb" needs no file. An Error names the
/// file.
ModelFile readModel(const MeshConfig& config);

/// A RayCaster.
RayTest castRays(const DrawMesh& mesh);

}  // namespace feltbake
