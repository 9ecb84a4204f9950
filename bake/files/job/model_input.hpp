// Reads the model that a config names, and prepares the surface to bake on.
#pragma once

#include "job/inputs.hpp"
#include "surface/mesh/mesh_surface.hpp"

namespace feltbake {

/// The model of a config whose mapping is `mesh`.
struct ModelInput {
  std::optional<Model> model;        ///< Empty for any other mapping.
  Names notes;                       ///< Messages to show the user.
  std::vector<fs::path> files = {};  ///< The files that the reader opened or looked for.
};

/// Reads the config's model. A copy in feltbake's own format is added to `inputs.images`, named by
/// its content hash as the images are.
ModelInput readModelInput(BakeInputs& inputs);

/// Returns the surface to bake on, for any mapping. The result's `mesh` is null unless the surface
/// is a model.
PreparedMesh prepareSurface(const BakeInputs& inputs, ModelInput input);

}  // namespace feltbake
