// Estimates the colour of the unprinted felt. Loose fibres keep it where they lie over ink or
// putty.
#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Returns whether the bake both may have felt of several colours, and has ink or putty that hides
/// some of it. Only then do the shaders need the map that feltColors() makes.
bool hasSeveralColors(const Manifest& manifest);

/// Returns the albedo at a low resolution, with ink and putty filled in from the felt around them.
FloatImage feltColors(const Bake& bake);

/// Returns the `ownColor` map at a low resolution, with putty filled in. That map holds the colours
/// that come from a model or from `felt.colorImage`, and has no ink.
FloatImage ownFeltColors(const Bake& bake);

}  // namespace feltbake
