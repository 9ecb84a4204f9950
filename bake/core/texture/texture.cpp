#include "texture/texture.hpp"

#include <cmath>

namespace feltbake {

Planes FloatImage::planes() {
  Planes result{};
  for (int c = 0; c < channels; ++c) result[c] = &values[indexOf(0, 0, c)];
  return result;
}

BilinearTaps bilinearTaps(Mapping mapping, const Uv& uv, int width, int height) {
  const auto inside = [&](double t) {
    return mapping == Mapping::tile ? t - std::floor(t) : std::clamp(t, 0.0, 1.0);
  };
  const double x = inside(uv[0]) * width - 0.5;
  const double y = inside(uv[1]) * height - 0.5;
  // x and y are at least -0.5, so adding 1 before truncating gives the floor.
  const int left = static_cast<int>(x + 1) - 1;
  const int top = static_cast<int>(y + 1) - 1;
  // Skip the calls to wrapTexel() away from the edges, where it would change nothing.
  const bool isAtEdge = left < 0 || top < 0 || left + 1 >= width || top + 1 >= height;
  BilinearTaps taps;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    const int column = left + i % 2;
    const int row = top + i / 2;
    taps.weights[i] = static_cast<float>((1 - std::abs(x - column)) * (1 - std::abs(y - row)));
    const auto [tx, ty] =
        isAtEdge ? wrapTexel(mapping, column, row, width, height) : std::array{column, row};
    taps.texels[i] = static_cast<std::size_t>(ty) * width + tx;
  }
  return taps;
}

std::array<float, 4> FloatImage::sample(Mapping mapping, const Uv& uv) const {
  return sample(bilinearTaps(mapping, uv, width, height));
}

FloatImage decodeTexture(const Texture& texture, int level, int layer) {
  const TextureShape shape = texture.shape.atLevel(level);
  FloatImage image(shape.width, shape.height, infoOf(shape.format).channels);
  const std::size_t offset = shape.rowBytes() * shape.height * layer;
  decodeTexels(shape.format, &texture.levels[level][offset], image.pixels(), image.planes());
  return image;
}

FloatImage valuesByByte(PixelFormat format) {
  const int channels = infoOf(format).channels;
  FloatImage values(256, 1, channels);
  Bytes texels(values.values.size());
  for (std::size_t i = 0; i < texels.size(); ++i)
    texels[i] = static_cast<std::uint8_t>(i / channels);
  decodeTexels(format, texels.data(), values.pixels(), values.planes());
  return values;
}

Texture encodeTexture(FloatImage image, PixelFormat format) {
  Texture texture{{format, image.width, image.height}, {}};
  Bytes& texels = texture.levels.emplace_back(texture.shape.bytes());
  encodeTexels(format, image.planes(), image.pixels(), texels.data());
  return texture;
}

}  // namespace feltbake
