#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Shrinks the rows to `width` and swaps the axes, so that two passes shrink both.
FloatImage shrinkAndTranspose(const FloatImage& image, int width) {
  FloatImage result(image.height, width, image.channels);
  const double span = static_cast<double>(image.width) / width;
  for (int c = 0; c < image.channels; ++c) {
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < width; ++x) {
        const double from = x * span;
        const double to = std::min<double>(from + span, image.width);
        double sum = 0;
        for (int i = static_cast<int>(from); i < to; ++i) {
          sum += image.at(i, y, c) * (std::min<double>(to, i + 1) - std::max<double>(from, i));
        }
        result.at(y, x, c) = static_cast<float>(sum / span);
      }
    }
  }
  return result;
}

}  // namespace

FloatImage shrinkImage(const FloatImage& image, int width, int height) {
  return shrinkAndTranspose(shrinkAndTranspose(image, width), height);
}

Texture limitWidth(Texture texture, int widest) {
  while (texture.shape.width > widest) {
    texture.shape = texture.shape.atLevel(1);
    texture.levels.erase(texture.levels.begin());
  }
  return texture;
}

FloatImage resampleTexture(const Texture& texture, Mapping mapping, int width) {
  int level = 0;
  while (level + 1 < texture.shape.levels() && texture.shape.width >> (level + 1) >= width) ++level;
  FloatImage source = decodeTexture(texture, level);
  if (source.width == width) return source;
  FloatImage image(width, mapHeight(mapping, width), source.channels);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < width; ++x) {
      const auto texel = source.sample(mapping, {(x + 0.5) / width, (y + 0.5) / image.height});
      for (int c = 0; c < image.channels; ++c) image.at(x, y, c) = texel[c];
    }
  }
  return image;
}

}  // namespace feltbake
