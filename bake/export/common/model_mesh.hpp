#pragma once

#include "export/common/tiers.hpp"
#include "mesh/draw_mesh.hpp"

namespace feltbake {

/// With no more vertices than the tier has room for, if its charts' borders allow that.
DrawMesh simplifiedFor(const TierLimits& limits, DrawMesh mesh);

}  // namespace feltbake
