// Builds the hair that the Blender export adds with --nap.
//
// The nap is the felt's dense layer of matted fibres; one square tile of it repeats over the
// surface. The mat is the nap's opaque bottom layer. A strand is one fibre, stored as a polyline.
#pragma once

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns the nap as hair over the whole surface. The nap tile's fibres are grown again from the
/// bake's config, and only their parts above the mat are kept.
std::vector<Strand> layNapHair(const Bake& bake, const ExportOptions& options);

}  // namespace feltbake
