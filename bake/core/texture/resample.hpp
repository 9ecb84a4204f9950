#pragma once

#include "texture/texture.hpp"

namespace feltbake {

/// Resizes an image with a box filter, as its rows arrive one at a time.
class RowResizer {
 public:
  /// Each size is {width, height}. Rows have four channels, and the result keeps the first
  /// `channels`.
  RowResizer(std::array<int, 2> from, std::array<int, 2> to, int channels = 4);

  /// Receives row `y` of the source, with its channels interleaved.
  void add(int y, std::span<const float> rgba);
  /// Moves the result out. Call this after the last row.
  FloatImage take() { return std::move(image_); }

 private:
  void finishRow(int row);

  std::array<int, 2> from_;  ///< The source's {width, height}.
  FloatImage image_;
  std::vector<float> sums_;  ///< The destination row being summed, at the source's width.
};

/// Resizes a whole image with a box filter.
FloatImage shrinkImage(const FloatImage& image, int width, int height);

/// Drops the mip levels that are wider than `maxWidth`.
Texture limitWidth(Texture texture, int maxWidth);

/// Resamples `texture` to `width`, from its smallest mip level that is at least that wide.
FloatImage resampleTexture(const Texture& texture, Mapping mapping, int width);

}  // namespace feltbake
