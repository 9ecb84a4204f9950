#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The nap tile's strands, as far as they stand above the mat, laid over the whole surface. They
/// are grown again from the bake's config.
std::vector<Strand> layNapHair(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
