// 8-bit images, and their encoding as JPEG and PNG, which every browser and engine can decode.
#pragma once

#include "texture/texture.hpp"

namespace feltbake {

/// An image of interleaved 8-bit samples, with the top row first.
struct ByteImage {
  int width = 0;
  int height = 0;
  int channels = 0;
  Bytes samples;
};

/// Returns the first `channels` channels of an 8-bit texture's level 0, with its layers stacked
/// vertically.
ByteImage toByteImage(const Texture& texture, int channels);

/// Returns a greyscale image with the channels stacked vertically, so that JPEG compression cannot
/// leak one channel into another.
ByteImage planesOf(const ByteImage& image);

/// Returns the image at half its width and height. The box filter is linear, so it does not suit
/// sRGB.
ByteImage halved(const ByteImage& image);

/// Encodes an image of one or three channels as a JPEG, without chroma subsampling. `quality` runs
/// from 1 to 100.
Bytes jpegFile(const ByteImage& image, int quality);

/// Encodes a PNG without a colour space, so that no reader converts its values. It uses the Sub
/// filter, which also suits lists of slowly changing numbers.
Bytes pngFile(const ByteImage& image);

}  // namespace feltbake
