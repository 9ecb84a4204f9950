#pragma once

#include "config/image_source.hpp"
#include "images/decoder.hpp"

namespace feltbake {

/// Turns a file's samples into premultiplied RGBA: for colour, linear with BT.709 primaries.
class ColorConverter {
 public:
  ColorConverter(const ImageHeader& header, ImageUse use);

  /// One row; `rgba` is interleaved.
  void convert(std::span<const float> samples, std::span<float> rgba);

 private:
  using Matrix = std::array<std::array<float, 3>, 3>;

  void useProfile();
  void unpack(std::span<const float> samples, std::span<float> rgba);

  const ImageHeader& header_;
  ImageUse use_;
  /// From lcms2, for a profile that is more than curves and a matrix. It gives sRGB.
  std::shared_ptr<void> transform_;
  std::vector<std::uint16_t> before_, after_;
  /// Light by 16-bit sample, for each channel; empty if they are the same.
  std::array<std::vector<float>, 3> curves_;
  std::optional<Matrix> matrix_;
};

}  // namespace feltbake
