// The formats that OpenImageIO 2.4 misreads in whole or in part. docs/images.md says how.
#pragma once

#include "images/decoder.hpp"

namespace feltbake {

/// The display window of its main layer.
std::unique_ptr<ImageDecoder> openUserExr(ByteView file);

/// With its profile and straight alpha. An animation gives its first frame.
std::unique_ptr<ImageDecoder> openWebp(ByteView file);

/// With its four inks. Null for any other JPEG.
std::unique_ptr<ImageDecoder> openCmykJpeg(ByteView file);

}  // namespace feltbake
