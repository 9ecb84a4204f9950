#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the nap as hair over the whole surface. The nap tile's fibres are grown again from the
/// bake's config, and only their parts above the mat are kept.
std::vector<Strand> layNapHair(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
