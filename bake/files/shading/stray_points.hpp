#pragma once

#include "base/vector.hpp"
#include "outputs/loft.hpp"
#include "outputs/strands.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The surface's normal where each strand grows.
std::vector<Vector3f> rootNormals(const std::vector<Strand>& strands, const Surface& surface);

/// The strays in the loft's form, shuffled. `height` is 255 for fuzz, and 0 for the rest.
Loft straysAsLoft(const std::vector<Strand>& strays, const Surface& surface);

}  // namespace feltbake
