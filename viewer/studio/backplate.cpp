#include "studio/backplate.hpp"

#include <cmath>
#include <tuple>

#include "base/error.hpp"
#include "images/user_image.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kLongestBackplateSide = 8192;
/// The file is first decoded this small, so that a damaged one is refused when it is chosen.
constexpr int kTrialSide = 64;

Size sizeOf(const Texture& texture) {
  return {texture.shape.width, texture.shape.height};
}

int longestSideOf(Size size) {
  return std::max(size.width, size.height);
}

/// The factor by which `photograph` must be scaled to cover `picture`.
double scaleToFill(Size picture, Size photograph) {
  return std::max(1.0 * picture.width / photograph.width, 1.0 * picture.height / photograph.height);
}

Texture encodeStraight(FloatImage image) {
  const float* alpha = image.planes()[3];
  for (int c = 0; c < 3; ++c) {
    float* color = image.planes()[c];
    for (std::size_t i = 0; i < image.pixels(); ++i) color[i] /= alpha[i] > 0 ? alpha[i] : 1;
  }
  return encodeTexture(std::move(image), PixelFormat::rgba8Srgb);
}

/// Premultiplied.
FloatImage middleOf(const Texture& photograph, Size part) {
  const FloatImage whole = decodeTexture(photograph);
  const int left = (whole.width - part.width) / 2;
  const int top = (whole.height - part.height) / 2;
  FloatImage middle(part.width, part.height, 4);
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < part.height; ++y) {
      for (int x = 0; x < part.width; ++x) {
        middle.at(x, y, c) =
            whole.at(left + x, top + y, c) * (c < 3 ? whole.at(left + x, top + y, 3) : 1);
      }
    }
  }
  return middle;
}

/// Bilinear.
FloatImage enlarged(const FloatImage& image, Size size) {
  const auto between = [](int index, int from, int to) {
    const double at = std::clamp((index + 0.5) * from / to - 0.5, 0.0, from - 1.0);
    const auto low = static_cast<int>(at);
    return std::tuple(low, std::min(low + 1, from - 1), static_cast<float>(at - low));
  };
  FloatImage large(size.width, size.height, 4);
  for (int y = 0; y < size.height; ++y) {
    const auto [top, bottom, down] = between(y, image.height, size.height);
    for (int x = 0; x < size.width; ++x) {
      const auto [left, right, across] = between(x, image.width, size.width);
      for (int c = 0; c < 4; ++c) {
        large.at(x, y, c) = std::lerp(
            std::lerp(image.at(left, top, c), image.at(right, top, c), across),
            std::lerp(image.at(left, bottom, c), image.at(right, bottom, c), across), down);
      }
    }
  }
  return large;
}

}  // namespace

Backplate::Backplate(std::string path) : path_(std::move(path)), file_(readImageFile(path_)) {
  const auto [width, height] =
      concerning(path_, [&] { return userImageSize(file_, kLongestBackplateSide); });
  size_ = {width, height};
  decode(kTrialSide);
}

void Backplate::decode(int longestSide) const {
  if (longestSide >= longestSideOf(size_)) longestSide = kLongestBackplateSide;
  photograph_ = concerning(
      path_, [&] { return encodeStraight(decodeUserImage(file_, ImageUse::color, longestSide)); });
}

Texture Backplate::filling(Size picture) const {
  const double share = std::min(scaleToFill(picture, size_), 1.0);
  const auto needed = static_cast<int>(std::ceil(share * longestSideOf(size_)));
  const int decoded = longestSideOf(sizeOf(photograph_));
  // Doubling spares a window that is being enlarged from decoding the file on every frame.
  if (decoded < needed) decode(std::max(needed, 2 * decoded));

  if (picture == sizeOf(photograph_)) return photograph_;
  const double scale = scaleToFill(picture, sizeOf(photograph_));
  const auto side = [&](int px) { return std::max(static_cast<int>(std::lround(px / scale)), 1); };
  const FloatImage middle = middleOf(photograph_, {side(picture.width), side(picture.height)});
  return encodeStraight(scale > 1 ? enlarged(middle, picture)
                                  : shrinkImage(middle, picture.width, picture.height));
}

}  // namespace feltbake
