// The two kinds of picture that every browser and engine decodes by itself.
#pragma once

#include "texture/texture.hpp"

namespace feltbake {

/// 8-bit samples, interleaved, top row first.
struct Picture {
  int width = 0;
  int height = 0;
  int channels = 0;
  Bytes samples;
};

/// Level 0 of an 8-bit texture, with its layers one under another and its first `channels`.
Picture pictureOf(const Texture& texture, int channels);

/// Grey, with the channels one under another. In JPEG, that keeps each from staining the others.
Picture planesOf(const Picture& picture);

/// Half as wide and high; not for sRGB.
Picture halved(const Picture& picture);

/// Of one channel or three. Colour is stored as finely as brightness.
Bytes jpegFile(const Picture& picture, int quality);

/// With no colour space, so that no reader converts it. Each sample is stored as its difference
/// from the one to its left, which suits lists of slowly changing numbers too.
Bytes pngFile(const Picture& picture);

}  // namespace feltbake
