#pragma once

#include "config/image_source.hpp"
#include "images/decoder.hpp"

namespace feltbake {

/// Converts an image file's samples to premultiplied RGBA. Colour images are also converted to
/// linear light with BT.709 primaries.
class ColorConverter {
 public:
  /// Keeps a reference to `header`. `use` says whether the samples are colours or raw data.
  ColorConverter(const ImageHeader& header, ImageUse use);

  /// Converts one row. Both `samples` and `rgba` are interleaved.
  void convert(std::span<const float> samples, std::span<float> rgba);

 private:
  using Matrix = std::array<std::array<float, 3>, 3>;

  /// Sets up the conversion from the image's ICC profile.
  void useProfile();
  /// Converts one row to three colour channels and straight alpha, before the curves and the
  /// matrix.
  void unpack(std::span<const float> samples, std::span<float> rgba);

  const ImageHeader& header_;
  ImageUse use_;
  /// An lcms2 transform to sRGB. It is set only if the ICC profile cannot be expressed as transfer
  /// curves and a matrix.
  std::shared_ptr<void> transform_;
  std::vector<std::uint16_t> transformInput_;   ///< One row.
  std::vector<std::uint16_t> transformOutput_;  ///< One row.
  /// Each channel's table maps a 16-bit sample to linear light. An empty table means that the
  /// samples are already linear.
  std::array<std::vector<float>, 3> curves_;
  std::optional<Matrix> matrix_;  ///< Converts linear colours to BT.709 primaries.
};

}  // namespace feltbake
