// Decodes an SVG as a browser draws it in an <img> element.
//
// librsvg omits whatever it does not support, without a warning, so it is never given the user's
// file. Instead the file is parsed (document.hpp), styled (css/) and rewritten (simplifier.hpp)
// into the subset of SVG that librsvg draws correctly. A feature that cannot be rewritten is
// refused with an error that names it.
//
// In this folder, the "page" is the outermost viewport, which becomes the decoded image.
#pragma once

#include "images/decoder.hpp"

namespace feltbake::svg {

/// Parses and rewrites `file`. `chooseSize` chooses the size in pixels from the aspect ratio.
std::unique_ptr<ImageDecoder> open(ByteView file, const SizeChooser& chooseSize);

}  // namespace feltbake::svg
