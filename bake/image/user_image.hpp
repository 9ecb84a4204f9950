#pragma once

#include "config/image_source.hpp"

namespace feltbake {

/// Somebody's PNG, JPEG, TIFF, EXR or HDR file as upright, premultiplied RGBA. It is shrunk by a
/// whole factor while it is read, until neither side is longer than `longestSide`.
FloatImage decodeUserImage(ByteView file, ImageUse use, int longestSide);

}  // namespace feltbake
