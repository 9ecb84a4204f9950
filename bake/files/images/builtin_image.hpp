#pragma once

#include "config/image_source.hpp"

namespace feltbake {

/// A "builtin:" image, which needs no file. The library has this alone of its folder.
FloatImage builtinImage(const ImagePath& image, ImageUse use);

}  // namespace feltbake
