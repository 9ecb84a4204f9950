// Reads the user's model files.
#pragma once

#include "config/mesh_config.hpp"
#include "surface/mesh/model.hpp"
#include "system/files.hpp"

namespace feltbake {

/// Holds the result of reading a model file.
struct ImportedModel {
  Bytes packed;                   ///< The output of packModel(), in the file's own units and axes.
  std::vector<fs::path> files;    ///< Every file that was read, starting with the model's own.
  std::vector<fs::path> missing;  ///< Files that the model refers to but that do not exist.
  Names notes;                    ///< Sentences for the user. They contain no folder names.
};

struct ModelFile : ImportedModel {
  Model model;  ///< The model after it has been made upright, rotated, centred and scaled.
};

/// Reads `config.file`, which is either a model from packModel(), or a glTF, GLB, OBJ, FBX, STL,
/// PLY or Collada file according to its extension. "builtin:toy.glb" is part of the program. Any
/// Error that is thrown names the file.
ModelFile readModel(const MeshConfig& config);

/// Serialises the result of the helper program in reader/, for readModel() to decode.
Bytes encodeImport(const ImportedModel& imported);

}  // namespace feltbake
