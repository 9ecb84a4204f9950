// Loads the backplate, which is a photograph that is used as the background, and fits it to the
// image.
#include "studio/backplate.hpp"

#include <cmath>
#include <tuple>

#include "base/error.hpp"
#include "images/user_image.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kMaxBackplateSide = 8192;
/// The file is first decoded with a longest side of this many pixels, so that a damaged one is
/// refused when it is chosen.
constexpr int kTrialSide = 64;

Size sizeOf(const Texture& texture) {
  return {texture.shape.width, texture.shape.height};
}

int longestSideOf(Size size) {
  return std::max(size.width, size.height);
}

/// Returns the factor by which `photograph` must be scaled to cover `imageSize`.
double scaleToFill(Size imageSize, Size photograph) {
  return std::max(1.0 * imageSize.width / photograph.width,
                  1.0 * imageSize.height / photograph.height);
}

/// Converts a premultiplied linear image to 8-bit sRGB with straight alpha.
Texture encodeStraightAlpha(FloatImage image) {
  const float* alpha = image.planes()[3];
  for (int c = 0; c < 3; ++c) {
    float* color = image.planes()[c];
    for (std::size_t i = 0; i < image.pixels(); ++i) color[i] /= alpha[i] > 0 ? alpha[i] : 1;
  }
  return encodeTexture(std::move(image), PixelFormat::rgba8Srgb);
}

/// Returns the centre of the photograph, as a premultiplied linear image.
FloatImage cropCentre(const Texture& photograph, Size cropSize) {
  const FloatImage whole = decodeTexture(photograph);
  const int left = (whole.width - cropSize.width) / 2;
  const int top = (whole.height - cropSize.height) / 2;
  FloatImage cropped(cropSize.width, cropSize.height, /*planeCount=*/4);
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < cropSize.height; ++y) {
      for (int x = 0; x < cropSize.width; ++x) {
        cropped.at(x, y, c) =
            whole.at(left + x, top + y, c) * (c < 3 ? whole.at(left + x, top + y, 3) : 1);
      }
    }
  }
  return cropped;
}

FloatImage enlargeBilinear(const FloatImage& image, Size size) {
  // Returns the two source texels on either side of a target texel, and the weight of the second.
  const auto sourceTexels = [](int index, int from, int to) {
    const double at = std::clamp((index + 0.5) * from / to - 0.5, 0.0, from - 1.0);
    const auto low = static_cast<int>(at);
    return std::tuple(low, std::min(low + 1, from - 1), static_cast<float>(at - low));
  };
  FloatImage large(size.width, size.height, 4);
  for (int y = 0; y < size.height; ++y) {
    const auto [top, bottom, weightY] = sourceTexels(y, image.height, size.height);
    for (int x = 0; x < size.width; ++x) {
      const auto [left, right, weightX] = sourceTexels(x, image.width, size.width);
      for (int c = 0; c < 4; ++c) {
        large.at(x, y, c) = std::lerp(
            std::lerp(image.at(left, top, c), image.at(right, top, c), weightX),
            std::lerp(image.at(left, bottom, c), image.at(right, bottom, c), weightX), weightY);
      }
    }
  }
  return large;
}

}  // namespace

Backplate::Backplate(std::string path) : path_(std::move(path)), file_(readImageFile(path_)) {
  const auto [width, height] =
      withErrorContext(path_, [&] { return userImageSize(file_, kMaxBackplateSide); });
  size_ = {width, height};
  decode(kTrialSide);
}

void Backplate::decode(int longestSide) const {
  // `size_` is the photograph's full size. The maximum decodes it without shrinking.
  if (longestSide >= longestSideOf(size_)) longestSide = kMaxBackplateSide;
  photograph_ = withErrorContext(path_, [&] {
    return encodeStraightAlpha(decodeUserImage(file_, ImageUse::color, longestSide));
  });
}

Texture Backplate::fittedTo(Size imageSize) const {
  const double scaleDown = std::min(scaleToFill(imageSize, size_), 1.0);
  const auto needed = static_cast<int>(std::ceil(scaleDown * longestSideOf(size_)));
  const int decoded = longestSideOf(sizeOf(photograph_));
  // Doubling spares a window that is being enlarged from decoding the file on every frame.
  if (decoded < needed) decode(std::max(needed, 2 * decoded));

  if (imageSize == sizeOf(photograph_)) return photograph_;
  const double scale = scaleToFill(imageSize, sizeOf(photograph_));
  const auto side = [&](int px) { return std::max(static_cast<int>(std::lround(px / scale)), 1); };
  const FloatImage cropped =
      cropCentre(photograph_, {side(imageSize.width), side(imageSize.height)});
  return encodeStraightAlpha(scale > 1 ? enlargeBilinear(cropped, imageSize)
                                       : shrinkImage(cropped, imageSize.width, imageSize.height));
}

}  // namespace feltbake
