#include "image/user_image.hpp"

#include <cmath>

#include "base/color.hpp"
#include "base/limits.hpp"
#include "base/portable_math.hpp"
#include "image/image_io.hpp"

namespace feltbake {
namespace {

using Header = ImageDecoder::Header;
constexpr int kMaxChannels = 64;

void checkSize(const Header& header) {
  if (header.width < 1 || header.height < 1 || header.channels < 1)
    throw inputError("the image is empty");
  if (std::max(header.width, header.height) > limits::kImageSide ||
      std::int64_t{header.width} * header.height > limits::kImagePixels) {
    throw inputError("the image is {}x{}, over the limit of {} a side and {} pixels", header.width,
                     header.height, limits::kImageSide, limits::kImagePixels);
  }
  if (header.channels > kMaxChannels) {
    throw inputError("the image has {} channels, over the limit of {}", header.channels,
                     kMaxChannels);
  }
}

float decodeSrgbSample(float encoded) {
  static const std::vector<float> table = [] {
    std::vector<float> linear(65536);
    for (int i = 0; i < 65536; ++i) linear[i] = static_cast<float>(linearFromSrgb(i / 65535.0));
    return linear;
  }();
  return table[std::lround(clamp01(encoded) * 65535)];
}

std::array<float, 4> premultipliedPixel(const float* samples, const Header& header, bool isSrgb) {
  const bool isGrey = header.channels < 3;
  const bool hasAlpha = header.alphaChannel >= 0 && header.alphaChannel < header.channels;
  const float alpha = hasAlpha ? clamp01(samples[header.alphaChannel]) : 1;
  std::array<float, 4> pixel = {0, 0, 0, alpha};
  for (int c = 0; c < 3 && alpha > 0; ++c) {
    // Renderers leave NaNs, negative ringing and infinite suns in float files.
    const float sample = samples[isGrey ? 0 : c];
    float value = sample > 0 ? std::min(sample, 1e7F) : 0;
    if (header.isPremultiplied) value /= alpha;
    pixel[c] = (isSrgb ? decodeSrgbSample(value) : value) * alpha;
  }
  return pixel;
}

FloatImage turnUpright(FloatImage image, int orientation) {
  if (orientation < 2 || orientation > 8) return image;
  const bool transpose = orientation >= 5;
  const bool flipX = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool flipY = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  FloatImage upright(transpose ? image.height : image.width, transpose ? image.width : image.height,
                     4);
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        const float value =
            image.at(flipX ? image.width - 1 - x : x, flipY ? image.height - 1 - y : y, c);
        upright.at(transpose ? y : x, transpose ? x : y, c) = value;
      }
    }
  }
  return upright;
}

}  // namespace

FloatImage decodeUserImage(ByteView file, ImageUse use, int longestSide) {
  const auto decoder = imageCodecs().decoder(file);
  const Header& header = decoder->header();
  checkSize(header);
  const int factor = (std::max(header.width, header.height) + longestSide - 1) / longestSide;
  FloatImage image((header.width + factor - 1) / factor, (header.height + factor - 1) / factor, 4);
  std::vector<float> counts(image.pixels());
  const bool isSrgb = use == ImageUse::color && !header.isFloat;
  decoder->readRows([&](int y, std::span<const float> samples) {
    const int row = y * image.height / header.height;
    for (int x = 0; x < header.width; ++x) {
      const int column = x * image.width / header.width;
      const auto pixel = premultipliedPixel(&samples[static_cast<std::size_t>(x) * header.channels],
                                            header, isSrgb);
      for (int c = 0; c < 4; ++c) image.at(column, row, c) += pixel[c];
      counts[image.indexOf(column, row, 0)] += 1;
    }
  });
  for (float* plane : image.planes()) {
    for (std::size_t i = 0; i < counts.size(); ++i) plane[i] /= counts[i];
  }
  return turnUpright(std::move(image), header.orientation);
}

}  // namespace feltbake
