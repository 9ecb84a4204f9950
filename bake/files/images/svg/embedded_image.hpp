// The pictures inside an SVG.
#pragma once

#include "images/decoder.hpp"

namespace feltbake::svg {

/// The file in a data: address, whatever type that says it is. Any other address is refused.
Bytes fileAt(std::string_view address);

struct EmbeddedImage {
  std::string address;  ///< of a PNG or a JPEG that is upright and sRGB
  double width = 0;     ///< of the original
  double height = 0;
};

/// `file` is any image but an SVG. With `isPixelated`, its pixels stay squares when enlarged.
EmbeddedImage embedImage(ByteView file, bool isPixelated);

}  // namespace feltbake::svg
