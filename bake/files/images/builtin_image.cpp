#include "images/builtin_image.hpp"

#include <cmath>

#include "base/portable_math.hpp"
#include "base/resources.hpp"

namespace feltbake {
namespace {

/// Returns an antialiased black disc that touches the sides of the image.
FloatImage blackDot() {
  // At this resolution a pixel is narrower than the blurred edge of ink on felt, for any dot that
  // fits on a ball.
  constexpr int kSide = 1024;
  constexpr double kRadius = kSide / 2.0;
  FloatImage image(kSide, kSide, 4);  // The image is RGBA, and channel 3 is alpha.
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
    throw inputError("{} is not built into this program; use builtin:dot or builtin:logo.png",
                     image.path);
  // presetResources() lists the files of configs/ that are compiled into the program.
  const Texture png = decodeSmallPng(asBytes(resource(presetResources(), "configs/" + name)));
  FloatImage result(png.shape.width, png.shape.height, 4);
  const Planes planes = result.planes();
  decodeTexels(use == ImageUse::color ? PixelFormat::rgba8Srgb : PixelFormat::rgba8,
               png.levels[0].data(), result.pixels(), planes);
  // Premultiply the colour planes by alpha.
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < result.pixels(); ++i) planes[c][i] *= planes[3][i];
  }
  return result;
}

}  // namespace feltbake
