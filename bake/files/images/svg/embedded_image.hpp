// Prepares the raster images that are embedded in an SVG.
#pragma once

#include "images/decoder.hpp"

namespace feltbake::svg {

/// Returns the bytes of a data URL, ignoring its media type. Throws for any other kind of URL.
Bytes decodeDataUrl(std::string_view url);

struct EmbeddedImage {
  std::string url;   ///< A data URL of an upright sRGB image, in PNG or JPEG format.
  double width = 0;  ///< The size of the original image, in pixels.
  double height = 0;
};

/// Converts `file`, which is any image except an SVG, to a form that librsvg draws correctly. If
/// `isPixelated` is set, the pixels stay sharp squares when the image is enlarged.
EmbeddedImage embedImage(ByteView file, bool isPixelated);

}  // namespace feltbake::svg
