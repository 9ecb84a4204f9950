// What the module in model/module exports. For this folder alone.
#pragma once

#include "model/model_file.hpp"

namespace feltbake {

enum class ModelFormat : std::uint8_t { gltf, obj, fbx, stl, ply, collada };

struct ImportedModel {
  ModelFile file;        ///< upright and turned, but in the file's units and not yet fitted
  double mmPerUnit = 0;  ///< 0 if the format has no units
};

/// `builtin` is a GLB to read in place of the file, or empty.
extern "C" void feltbakeImportModel(const MeshConfig& config, ModelFormat format, ByteView builtin,
                                    ImportedModel& imported);
extern "C" void feltbakeCastRays(const DrawMesh& mesh, RayTest& test);

}  // namespace feltbake
