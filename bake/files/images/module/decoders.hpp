// Declares the decoders for the formats that OpenImageIO 2.4 reads incorrectly. docs/images.md
// describes those faults.
#pragma once

#include "images/decoder.hpp"

namespace feltbake {

/// Opens the display window of an EXR file's main layer.
std::unique_ptr<ImageDecoder> openUserExr(ByteView file);

/// Opens a WebP file, with its ICC profile and straight alpha. Only the first frame of an animation
/// is read.
std::unique_ptr<ImageDecoder> openWebp(ByteView file);

/// Opens a CMYK JPEG, keeping all four channels. Returns null for any other JPEG.
std::unique_ptr<ImageDecoder> openCmykJpeg(ByteView file);

}  // namespace feltbake
