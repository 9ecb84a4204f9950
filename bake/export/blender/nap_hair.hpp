#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// The nap tile's strands, as far as they stand above the mat, laid over the whole surface.
std::vector<Strand> layNapHair(const Bake& bake);

}  // namespace feltbake
