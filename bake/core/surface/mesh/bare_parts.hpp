// What the names in `mesh.bare` mean.
#pragma once

#include <optional>

#include "surface/mesh/model.hpp"

namespace feltbake::meshing {

/// The model, with the faces of the parts that `bare` names moved to bare copies of their
/// materials; or nothing if it names only materials. A name that is both means the material.
/// Throws for a name that is neither.
std::optional<Model> splitOffBareParts(const Model& model, const Names& bare);

}  // namespace feltbake::meshing
