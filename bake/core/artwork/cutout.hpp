// Removes the background from a logo. All images here are linear, premultiplied RGBA.
#pragma once

#include "base/color.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// Makes the colour `key` transparent (chroma keying). A colour matches if no sRGB channel differs
/// by more than `tolerance`, which runs from 0 to 1. To avoid a fringe, each edge pixel takes the
/// colour of the nearby ink, with its fraction of that ink as alpha. Other pixels do not change.
void keyOut(FloatImage& image, const SrgbColor& key, double tolerance);

/// Crops transparent margins. If the image is opaque, crops margins that have the colour of its
/// four corners. Throws if nothing is left.
FloatImage trimmed(const FloatImage& image);

}  // namespace feltbake
