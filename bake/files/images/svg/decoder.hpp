// SVG, as a browser draws it in an <img>. librsvg leaves out, without a word, whatever it does not
// know. So it never sees the user's file: that is parsed (document), styled (css/) and rewritten
// (simplify) in the plain SVG that librsvg draws rightly. What cannot be is refused by its name.
#pragma once

#include "images/decoder.hpp"

namespace feltbake::svg {

std::unique_ptr<ImageDecoder> open(ByteView file, const SizeChooser& chooseSize);

}  // namespace feltbake::svg
