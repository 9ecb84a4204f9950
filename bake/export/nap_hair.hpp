#pragma once

#include "asset/bake_folder.hpp"

namespace feltbake {

/// The nap tile's strands, grown again from the bake's config and laid over the whole surface.
/// Those that stay inside the mat are left out.
std::vector<Strand> layNapHair(const Bake& bake);

}  // namespace feltbake
