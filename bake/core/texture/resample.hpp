#pragma once

#include "texture/texture.hpp"

namespace feltbake {

/// Resizes an image whose rows come one by one. Each pixel is the mean of the part that it covers.
class RowResizer {
 public:
  /// Sizes are width and height. The result keeps the first `channels` of the rows' four.
  RowResizer(std::array<int, 2> from, std::array<int, 2> to, int channels = 4);

  void add(int y, std::span<const float> rgba);
  FloatImage take() { return std::move(image_); }

 private:
  void finishRow(int row);

  std::array<int, 2> from_;
  FloatImage image_;
  std::vector<float> sums_;
};

/// The same, for a whole image.
FloatImage shrinkImage(const FloatImage& image, int width, int height);

/// Drops the levels that are wider than `widest`.
Texture limitWidth(Texture texture, int widest);

/// `texture` at another size, from the nearest of its levels that is no smaller.
FloatImage resampleTexture(const Texture& texture, Mapping mapping, int width);

}  // namespace feltbake
