// Converts between the strays' format and the loft's, so that the same code can draw both.
#pragma once

#include "base/vector.hpp"
#include "outputs/loft.hpp"
#include "outputs/strands.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// Returns the surface's normal at the root of each strand.
std::vector<Vector3f> rootNormals(const std::vector<Strand>& strands, const Surface& surface);

/// Converts the strays to the loft's format, in shuffled order. Each point records its stray's
/// kind, as stray_kind.hpp describes.
Loft straysAsLoft(const std::vector<Strand>& strays, const Surface& surface);

/// Converts the loft to strands. Each strand takes the width and colour of its middle point.
std::vector<Strand> strandsOf(const Loft& loft);

}  // namespace feltbake
