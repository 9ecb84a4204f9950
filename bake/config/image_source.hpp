#pragma once

#include <functional>

#include "config/config.hpp"
#include "texture/texture.hpp"

namespace feltbake {

enum class ImageUse {
  color,  ///< brought to linear light
  data,   ///< samples are taken as they are
};

/// Gives the image that a config names, as upright, premultiplied RGBA. It may shrink one with a
/// side longer than `longestSide`.
using ImageSource = std::function<FloatImage(const ImagePath&, ImageUse, int longestSide)>;

/// A "builtin:" image, which needs no source.
FloatImage builtinImage(const ImagePath& image, ImageUse use);

}  // namespace feltbake
