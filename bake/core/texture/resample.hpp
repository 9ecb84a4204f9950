#pragma once

#include "texture/texture.hpp"

namespace feltbake {

/// Each pixel is the mean of the part of `image` that it covers.
FloatImage shrinkImage(const FloatImage& image, int width, int height);

/// Drops the levels that are wider than `widest`.
Texture limitWidth(Texture texture, int widest);

/// `texture` at another size, from the nearest of its levels that is no smaller.
FloatImage resampleTexture(const Texture& texture, Mapping mapping, int width);

}  // namespace feltbake
