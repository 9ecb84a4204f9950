#pragma once

#include "surface/surface.hpp"

namespace feltbake {

/// Returns the shading constants for `config`. The constants that are measured from the baked maps
/// and loft keep their defaults.
Material materialOf(Config config, const Surface& surface);

}  // namespace feltbake
