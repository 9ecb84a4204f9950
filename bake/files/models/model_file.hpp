// Users' model files.
#pragma once

#include "config/mesh_config.hpp"
#include "surface/mesh/model.hpp"
#include "system/files.hpp"

namespace feltbake {

/// What a reader makes of a file.
struct ImportedModel {
  Bytes packed;                   ///< by packModel(), in the file's own units and axes
  std::vector<fs::path> files;    ///< all that were read, the model's own first
  std::vector<fs::path> missing;  ///< that it names, and would read if they appeared
  Names notes;                    ///< whole sentences for the user, with no folder in them
};

struct ModelFile : ImportedModel {
  Model model;  ///< upright, turned and fitted
};

/// Reads `config.file`: glTF, GLB, OBJ, FBX, STL, PLY or Collada, by its extension; or a packed
/// model. "builtin:toy.glb" needs no file. An Error names the file.
ModelFile readModel(const MeshConfig& config);

/// How the program in reader/ hands over its result.
Bytes encodeImport(const ImportedModel& imported);

}  // namespace feltbake
