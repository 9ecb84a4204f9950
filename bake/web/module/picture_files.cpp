// Replaces the feltbake_picture_files library with stb_image_write, because Debian has no libpng or
// libjpeg for WebAssembly.
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image_write.h>

#include "export/common/pictures.hpp"

namespace feltbake {
namespace {

void appendToFile(void* file, void* data, int size) {
  append(*static_cast<Bytes*>(file),
         {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
}

}  // namespace

Bytes jpegFile(const ByteImage& image, int quality) {
  Bytes file;
  if (stbi_write_jpg_to_func(appendToFile, &file, image.width, image.height, image.channels,
                             image.samples.data(), quality) == 0)
    throw ioError("cannot encode a JPEG");
  return file;
}

Bytes pngFile(const ByteImage& image) {
  constexpr int kSubFilter = 1;  // This PNG filter subtracts the pixel to the left.
  stbi_write_force_png_filter = kSubFilter;
  Bytes file;
  // A row stride of 0 means that the rows are tightly packed.
  if (stbi_write_png_to_func(appendToFile, &file, image.width, image.height, image.channels,
                             image.samples.data(), 0) == 0)
    throw std::bad_alloc();
  return file;
}

}  // namespace feltbake
