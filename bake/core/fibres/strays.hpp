// Grows the strays as polylines (strands).
//
// The nap is the dense, matted layer of fibres.
#pragma once

#include "artwork/artwork.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

/// Grows the strays, which are the long fibres that stand clear of the nap. The config's counts
/// apply to a new, dry ball. Wear adds strays, while bald patches and water remove them.
std::vector<Strand> growStrays(const Config& config, const Surface& surface,
                               const Artwork& artwork);

}  // namespace feltbake
