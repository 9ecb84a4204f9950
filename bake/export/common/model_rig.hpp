#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns whether the model that a bake carries had bones or animated nodes. It is false if the
/// bake has lost its copy of the model, or is from 1.1.0, which did not record them.
bool hasRig(const Bake& bake);

}  // namespace feltbake
