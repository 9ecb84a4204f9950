#include "images/builtin_image.hpp"

#include <png.h>

#include <cmath>

#include "base/portable_math.hpp"
#include "base/resources.hpp"

namespace feltbake {
namespace {

/// A black disc that touches the picture's sides.
FloatImage blackDot() {
  // At any size that fits a ball, a pixel is narrower than the edge of ink on felt.
  constexpr int kSide = 1024;
  constexpr double kRadius = kSide / 2.0;
  FloatImage image(kSide, kSide, 4);
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      const double distance = std::sqrt(square(x + 0.5 - kRadius) + square(y + 0.5 - kRadius));
      image.at(x, y, 3) = static_cast<float>(clamp01(kRadius - distance + 0.5));
    }
  }
  return image;
}

}  // namespace

FloatImage builtinImage(const ImagePath& image, ImageUse use) {
  const std::string name = image.path.substr(kBuiltinPrefix.size());
  if (name == "dot") return blackDot();
  if (name != "logo.png")
    throw inputError("{} is not built into this program; builtin:dot and builtin:logo.png are",
                     image.path);
  const std::string_view file = resource(presetResources(), "configs/" + name);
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
