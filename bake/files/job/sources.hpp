// The user's files that a bake is made from.
#pragma once

#include "config/load.hpp"
#include "format/manifest.hpp"

namespace feltbake {

/// The images, fonts and model that `config` names, but for those that are built in.
std::vector<fs::path> filesNamedBy(Config config);

/// The manifest's `sources`, from the files that reading a model opened or looked for. A model that
/// is an earlier bake's copy passes on that bake's, so that baking a manifest again forgets none.
std::vector<SourceEntry> describeSources(const std::vector<fs::path>& modelFiles);

}  // namespace feltbake
