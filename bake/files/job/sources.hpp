// Lists the user's files that a bake is made from.
#pragma once

#include "config/load.hpp"
#include "format/manifest.hpp"

namespace feltbake {

/// Returns the image, font and model files that `config` names, except the built-in ones.
std::vector<fs::path> filesNamedBy(Config config);

/// Returns the manifest's `sources`, given the files that the model reader opened or looked for. If
/// the model is a copy inside an earlier bake, that bake's sources are returned instead, so that
/// baking a manifest again keeps the record of the originals.
std::vector<SourceEntry> describeSources(const std::vector<fs::path>& modelFiles);

}  // namespace feltbake
