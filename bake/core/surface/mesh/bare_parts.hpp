// Resolves the names in the config key `mesh.bare`, which lists the materials and parts that get no
// felt.
#pragma once

#include <optional>

#include "surface/mesh/model.hpp"

namespace feltbake::meshing {

/// Returns a copy of the model in which the faces of the parts named in `bare` use bare copies of
/// their materials. Returns nothing if `bare` names only materials. A name that matches both a
/// material and a part means the material. Throws if a name matches neither.
std::optional<Model> splitOffBareParts(const Model& model, const Names& bare);

}  // namespace feltbake::meshing
