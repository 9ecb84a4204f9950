#include "images/builtin_image.hpp"

#include <png.h>

#include "base/resources.hpp"

namespace feltbake {

FloatImage builtinImage(const ImagePath& image, ImageUse use) {
  const std::string_view file = concerning(image.path, [&] {
    return resource(presetResources(), "configs/" + image.path.substr(kBuiltinPrefix.size()));
  });
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_memory(&png, file.data(), file.size()) == 0)
    throw inputError("{}: not an image", image.path);
  png.format = PNG_FORMAT_RGBA;
  FloatImage result(static_cast<int>(png.width), static_cast<int>(png.height), 4);
  Bytes texels(result.values.size());
  if (png_image_finish_read(&png, nullptr, texels.data(), 0, nullptr) == 0)
    throw inputError("{}: {}", image.path, png.message);
  const Planes planes = result.planes();
  decodeTexels(use == ImageUse::color ? PixelFormat::rgba8Srgb : PixelFormat::rgba8, texels.data(),
               result.pixels(), planes);
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < result.pixels(); ++i) planes[c][i] *= planes[3][i];
  }
  return result;
}

}  // namespace feltbake
