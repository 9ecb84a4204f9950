// Builds the hair that the Blender export adds with --nap.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the nap as hair over the whole surface. The nap tile's fibres are grown again from the
/// bake's config, and only their parts above the mat are kept. Here "lay" is the verb, and does not
/// mean the nap's direction.
std::vector<Strand> layNapHair(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
