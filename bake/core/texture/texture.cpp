#include "texture/texture.hpp"

#include <cmath>

namespace feltbake {

Planes FloatImage::planes() {
  Planes result{};
  for (int c = 0; c < channels; ++c) result[c] = &values[indexOf(0, 0, c)];
  return result;
}

std::array<float, 4> FloatImage::sample(Mapping mapping, const Uv& uv) const {
  const auto inside = [&](double t) {
    return mapping == Mapping::tile ? t - std::floor(t) : std::clamp(t, 0.0, 1.0);
  };
  const double x = inside(uv[0]) * width - 0.5;
  const double y = inside(uv[1]) * height - 0.5;
  const int left = static_cast<int>(x + 1) - 1;
  const int top = static_cast<int>(y + 1) - 1;
  std::array<float, 4> result{};
  for (int row = top; row <= top + 1; ++row) {
    for (int column = left; column <= left + 1; ++column) {
      const auto weight = static_cast<float>((1 - std::abs(x - column)) * (1 - std::abs(y - row)));
      const auto [tx, ty] = wrapTexel(mapping, column, row, width, height);
      for (int c = 0; c < channels; ++c) result[c] += weight * at(tx, ty, c);
    }
  }
  return result;
}

FloatImage decodeTexture(const Texture& texture, int level, int layer) {
  const TextureShape shape = texture.shape.atLevel(level);
  FloatImage image(shape.width, shape.height, infoOf(shape.format).channels);
  const std::size_t offset = shape.rowBytes() * shape.height * layer;
  decodeTexels(shape.format, &texture.levels[level][offset], image.pixels(), image.planes());
  return image;
}

Texture encodeTexture(FloatImage image, PixelFormat format) {
  Texture texture{{format, image.width, image.height}, {}};
  Bytes& texels = texture.levels.emplace_back(texture.shape.bytes());
  encodeTexels(format, image.planes(), image.pixels(), texels.data());
  return texture;
}

}  // namespace feltbake
