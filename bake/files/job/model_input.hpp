#pragma once

#include "job/inputs.hpp"
#include "surface/mesh/mesh_surface.hpp"

namespace feltbake {

/// The model of a `mesh` config.
struct ModelInput {
  std::optional<Model> model;  ///< none for another mapping
  Names notes;
  std::vector<fs::path> files = {};  ///< that reading it opened, or looked for
};

/// Reads it, and adds it to the files of `inputs`, packed and named by its content as images are.
ModelInput readModelInput(BakeInputs& inputs);

/// What the config bakes on, whatever its mapping; `mesh` is null but for a model.
PreparedMesh prepareSurface(const BakeInputs& inputs, ModelInput input);

}  // namespace feltbake
