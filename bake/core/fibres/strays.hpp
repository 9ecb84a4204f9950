#pragma once

#include "artwork/artwork.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

/// The fibres that stand clear of the nap, on the uneven surface.
/// The config's counts are for a new, dry ball: wear adds strays, and baldness and water take them.
std::vector<Strand> growStrays(const Config& config, const Surface& surface,
                               const Artwork& artwork);

}  // namespace feltbake
