// What OpenImageIO 2.4 misreads, straight from the libraries under it.
#pragma once

#include "image/decoder.hpp"

namespace feltbake {

/// With its profile and straight alpha. An animation gives its first frame.
std::unique_ptr<ImageDecoder> openWebp(ByteView file);

/// With its four inks. Null for any other JPEG.
std::unique_ptr<ImageDecoder> openCmykJpeg(ByteView file);

}  // namespace feltbake
