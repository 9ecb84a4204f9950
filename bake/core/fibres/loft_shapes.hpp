// The loft's fibres on a flat felt, in the frame of stray_shapes.hpp: x is the lay.
#pragma once

#include "fibres/stray_shapes.hpp"

namespace feltbake {

/// What grows from one root.
using Bunch = std::vector<Path>;

/// What the felt at the root asks of it.
struct Growth {
  double lengthMm;  ///< typical
  double heightMm;  ///< mean
  double combed;    ///< from 0, any way, to 1, along the lay
};

/// One crimped fibre that weaves in and out of the nap.
Bunch looseFibre(Random& random, const Growth& growth);
/// A cut end that pokes out.
Bunch shortEnd(Random& random, const Growth& growth);
/// Several long fibres that run together, and fray at their ends.
Bunch wisp(Random& random, const Growth& growth);
/// Fibres from all round that rise and tangle in one place.
Bunch tuft(Random& random, const Growth& growth);
/// A few fibres that set out along +y, low.
Bunch fringe(Random& random, const Growth& growth);
/// A foreign thread, or a crumb of grit.
Bunch lint(Random& random, const Growth& growth);

}  // namespace feltbake
