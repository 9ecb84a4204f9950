// The colour of the felt itself, which its loose fibres keep where they lie over ink or putty.
#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Whether Material::feltColor is not that colour everywhere.
bool hasSeveralColors(const Manifest& manifest);

/// The albedo, at a low resolution, with ink and putty filled in from the felt around them.
FloatImage feltColors(const Bake& bake);

/// The same of `ownColor`, which has no ink.
FloatImage ownFeltColors(const Bake& bake);

}  // namespace feltbake
