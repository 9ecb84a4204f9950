// The shapes of single stray fibres, on a flat felt: x is the way the fibre sets out, z is height
// above the surface, and the root is at the origin. All in millimetres.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "texture/mapping.hpp"

namespace feltbake {

using Path = std::vector<Direction>;

/// A short end or a low arch.
Path fuzzPath(Random& random, double scale);
/// Rooted at both ends: a standing loop, or a long fibre that lies loose.
Path loopPath(Random& random, double scale);
/// Long, free at one end, with kinks.
Path flyawayPath(Random& random, double scale);
/// Lies low, as it must over the putty.
Path crossingPath(Random& random, double scale);

}  // namespace feltbake
