#pragma once

#include "asset/texture.hpp"

namespace feltbake {

enum class ImageUse {
  color,  ///< integer files are sRGB; float files are linear
  data,   ///< samples are taken as they are
};

/// Somebody's PNG, JPEG, TIFF, EXR or HDR file as upright, premultiplied RGBA. It is shrunk by a
/// whole factor while it is read, until neither side is longer than `longestSide`.
FloatImage decodeUserImage(ByteView file, ImageUse use, int longestSide);

/// Each pixel is the mean of the part of `image` that it covers.
FloatImage shrinkImage(const FloatImage& image, int width, int height);

}  // namespace feltbake
