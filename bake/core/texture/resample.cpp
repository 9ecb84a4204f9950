// Resizes images. In RowResizer, `from_` is the source's {width, height}, `image_` is the result,
// and `sums_` accumulates one destination row as RGBA, still at the source's width.
#include "texture/resample.hpp"

namespace feltbake {

RowResizer::RowResizer(std::array<int, 2> from, std::array<int, 2> to, int channels)
    : from_(from), image_(to[0], to[1], channels), sums_(4 * static_cast<std::size_t>(from[0])) {}

void RowResizer::add(int y, std::span<const float> rgba) {
  // Use units in which both grids have integer edges: a source row is image_.height units tall, and
  // a destination row is from_[1] units tall.
  const std::int64_t end = std::int64_t{y + 1} * image_.height;
  for (std::int64_t at = end - image_.height; at < end;) {
    const std::int64_t row = at / from_[1];
    const std::int64_t next = std::min(end, (row + 1) * from_[1]);
    const float weight = static_cast<float>(next - at) / static_cast<float>(from_[1]);
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += weight * rgba[i];
    if (next % from_[1] == 0) finishRow(static_cast<int>(row));
    at = next;
  }
}

void RowResizer::finishRow(int row) {
  // A source column is image_.width units wide, and a destination column is from_[0] units wide.
  std::int64_t at = 0;
  std::int64_t column = 0;
  for (int x = 0; x < image_.width; ++x) {
    std::array<float, 4> sum{};
    for (const std::int64_t end = at + from_[0]; at < end;) {
      const std::int64_t edge = (column + 1) * image_.width;
      const std::int64_t next = std::min(end, edge);
      const float weight = static_cast<float>(next - at) / static_cast<float>(from_[0]);
      for (int c = 0; c < 4; ++c) sum[c] += weight * sums_[4 * column + c];
      if (next == edge) ++column;
      at = next;
    }
    for (int c = 0; c < image_.channels; ++c) image_.at(x, row, c) = sum[c];
  }
  std::fill(sums_.begin(), sums_.end(), 0.0F);
}

FloatImage shrinkImage(const FloatImage& image, int width, int height) {
  RowResizer resizer({image.width, image.height}, {width, height}, image.channels);
  std::vector<float> rgba(4 * static_cast<std::size_t>(image.width));
  for (int y = 0; y < image.height; ++y) {
    for (int c = 0; c < image.channels; ++c)
      for (int x = 0; x < image.width; ++x) rgba[4 * x + c] = image.at(x, y, c);
    resizer.add(y, rgba);
  }
  return resizer.take();
}

Texture limitWidth(Texture texture, int maxWidth) {
  while (texture.shape.width > maxWidth) {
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
