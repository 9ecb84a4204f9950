#pragma once

#include "surface/surface.hpp"

namespace feltbake {

/// The shading constants that follow from the config: all but those that are measured
/// from the maps and the loft.
Material materialOf(Config config, const Surface& surface);

}  // namespace feltbake
