// Which parts of a bake each config key reaches, so that a rebake can keep the rest.
#pragma once

#include "config/config.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// A choice among the outputs of a bake.
struct BakeParts {
  std::set<MapId> maps = everyMap();
  bool hasFibres = true;  ///< the strays and the loft
};

/// The parts of the bake of `config` that may differ from those of `earlier`, which is JSON as
/// formatConfig() writes it. Equal names of images must mean equal images.
BakeParts partsChanged(std::string_view earlier, const Config& config);

/// Copies the constants that are measured from map `id` as it is baked.
void copyMeasures(MapId id, const Material& from, Material& to);

}  // namespace feltbake
