// Frees a logo from the page around it. Images are linear, premultiplied RGBA.
#pragma once

#include "base/color.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// Makes `key` clear. A pixel on an edge gets the colour of the ink beside it and its share of
/// that ink as alpha, so that no fringe is left; all others stay as they are. A colour
/// counts as the key if no sRGB channel differs by more than `tolerance`, from 0 to 1.
void keyOut(FloatImage& image, const SrgbColor& key, double tolerance);

/// Cuts off clear margins or, from an opaque picture, margins of the colour of its four corners.
/// Throws if nothing is left.
FloatImage trimmed(const FloatImage& image);

}  // namespace feltbake
