// Implements decodeSmallPng() with libpng's simplified API. The web build has its own version.
#include <png.h>

#include "images/builtin_image.hpp"

namespace feltbake {

Texture decodeSmallPng(ByteView file) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_memory(&png, file.data(), file.size()) == 0)
    throw inputError("not a PNG: {}", png.message);
  png.format = PNG_FORMAT_RGBA;
  Texture texture{{PixelFormat::rgba8, static_cast<int>(png.width), static_cast<int>(png.height)},
                  {}};
  Bytes& texels = texture.levels.emplace_back(texture.shape.bytes());
  if (png_image_finish_read(&png, nullptr, texels.data(), 0, nullptr) == 0)
    throw inputError("a damaged PNG: {}", png.message);
  return texture;
}

}  // namespace feltbake
