#pragma once

#include "config/image_source.hpp"

namespace feltbake {

/// A "builtin:" image, which needs no file. The library has this alone of its folder.
FloatImage builtinImage(const ImagePath& image, ImageUse use);

/// As RGBA8 with straight alpha, and none of the care that decodeUserImage() takes.
Texture decodeSmallPng(ByteView file);

}  // namespace feltbake
