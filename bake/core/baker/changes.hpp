// Finds the parts of a bake that a config change affects, so that a rebake can keep the rest.
//
// The loft is the sparse, loose fibres above the nap. Strays are the few long fibres that stand
// clear of the felt.
#pragma once

#include "config/config.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// A subset of a bake's outputs. The default is all of them.
struct BakeParts {
  std::set<MapId> maps = everyMap();
  bool hasFibres = true;  ///< Whether the strays and the loft are included.
};

/// Returns the parts that may differ between a bake of `config` and a bake of `earlier`, which is
/// JSON written by formatConfig(). Images that have the same name are assumed to be identical.
BakeParts partsChanged(std::string_view earlier, const Config& config);

/// Copies the material constants that the baker measures from map `id`.
void copyMeasuredConstants(MapId id, const Material& from, Material& to);

}  // namespace feltbake
