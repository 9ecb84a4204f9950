#pragma once

#include <algorithm>
#include <bit>

#include "base/bytes.hpp"
#include "texture/mapping.hpp"
#include "texture/pixel_format.hpp"

namespace feltbake {

struct TextureShape {
  PixelFormat format = PixelFormat::r8;
  int width = 0;
  int height = 0;
  int layers = 1;  ///< More than 1 makes a 2D array texture.

  bool operator==(const TextureShape&) const = default;

  /// Returns the number of levels in a full mip chain.
  [[nodiscard]] int levels() const {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(width, height))));
  }
  [[nodiscard]] TextureShape atLevel(int level) const {
    return {format, std::max(1, width >> level), std::max(1, height >> level), layers};
  }
  [[nodiscard]] std::size_t rowBytes() const { return width * infoOf(format).texelBytes(); }
  [[nodiscard]] std::size_t bytes() const { return rowBytes() * height * layers; }
};

/// Encoded texels, with the largest mip level first. A level holds its layers in order, each with
/// its top row first.
struct Texture {
  TextureShape shape;
  std::vector<Bytes> levels;
};

/// The four texels of a bilinear sample, as row-major indices, and their weights. Images of one
/// size can share them.
struct BilinearTaps {
  std::array<std::size_t, 4> texels;
  std::array<float, 4> weights;
};

/// Returns the taps at `uv` in an image of this size, which wraps at its edges as `mapping` does.
BilinearTaps bilinearTaps(Mapping mapping, const Uv& uv, int width, int height);

/// A planar image of linear values: `values` holds all of channel 0, then all of channel 1, and so
/// on.
struct FloatImage {
  int width = 0;
  int height = 0;
  int channels = 0;
  std::vector<float> values;

  FloatImage() = default;
  FloatImage(int columns, int rows, int planeCount)
      : width(columns), height(rows), channels(planeCount), values(pixels() * planeCount) {}

  [[nodiscard]] std::size_t pixels() const { return static_cast<std::size_t>(width) * height; }
  [[nodiscard]] std::size_t indexOf(int x, int y, int channel) const {
    return channel * pixels() + static_cast<std::size_t>(y) * width + x;
  }
  float& at(int x, int y, int channel) { return values[indexOf(x, y, channel)]; }
  [[nodiscard]] float at(int x, int y, int channel) const { return values[indexOf(x, y, channel)]; }
  Planes planes();

  /// Samples bilinearly, wrapping at the edges as `mapping` does. Missing channels are 0.
  [[nodiscard]] std::array<float, 4> sample(Mapping mapping, const Uv& uv) const;
  [[nodiscard]] std::array<float, 4> sample(const BilinearTaps& taps) const {
    std::array<float, 4> result{};
    for (int c = 0; c < channels; ++c) {
      for (int i = 0; i < 4; ++i)
        result[c] += taps.weights[i] * values[c * pixels() + taps.texels[i]];
    }
    return result;
  }
};

FloatImage decodeTexture(const Texture& texture, int level = 0, int layer = 0);
/// Returns the linear value of each byte in an 8-bit format, as an image that is 256 texels wide.
FloatImage valuesByByte(PixelFormat format);
/// Encodes `image` as a texture with one mip level.
Texture encodeTexture(FloatImage image, PixelFormat format);

}  // namespace feltbake
