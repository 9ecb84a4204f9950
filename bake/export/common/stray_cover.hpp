#pragma once

#include "export/common/baked_surface.hpp"

namespace feltbake {

/// Returns the coverage of the strays as seen from straight above, in the UVs of Surface::layout().
/// It leaves out the fuzz, which shows only near the outline.
FloatImage strayCover(const Bake& bake, const Surface& surface, int width);

}  // namespace feltbake
