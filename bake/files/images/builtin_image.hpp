#pragma once

#include "config/image_source.hpp"

namespace feltbake {

/// Returns a "builtin:" image, which is part of the program, as premultiplied RGBA. `use` says
/// whether the samples are sRGB colours, which are converted to linear light.
FloatImage builtinImage(const ImagePath& image, ImageUse use);

/// Decodes a PNG to RGBA8 with straight alpha. Unlike decodeUserImage(), this function ignores ICC
/// profiles and orientation, and applies no size limit. "Small" is therefore the caller's promise,
/// and is not checked: the function is meant for the trusted images that are built into the
/// program. The web baker also uses it under Node.js, for the PNGs that its caller supplies.
Texture decodeSmallPng(ByteView file);

}  // namespace feltbake
