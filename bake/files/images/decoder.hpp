// Image files as plain samples, with what the file says that they mean.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "images/image_limits.hpp"

namespace feltbake {

/// CMYK is 0 for no ink. Lab is L / 100, then (a + 128) / 255 and (b + 128) / 255.
enum class ColorModel { grey, rgb, cmyk, lab };

inline int channelsOf(ColorModel model) {
  return model == ColorModel::grey ? 1 : model == ColorModel::cmyk ? 4 : 3;
}

/// CIE x and y.
using Chromaticity = std::array<double, 2>;
struct Primaries {
  Chromaticity red, green, blue, white;
};
inline constexpr Chromaticity kD65 = {0.3127, 0.329};
inline constexpr Chromaticity kD50 = {0.3457, 0.3585};
inline constexpr Primaries kBt709 = {{0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}, kD65};
inline constexpr Primaries kDisplayP3 = {{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}, kD65};
inline constexpr Primaries kBt2020 = {{0.708, 0.292}, {0.17, 0.797}, {0.131, 0.046}, kD65};

struct ImageHeader {
  int width = 0;
  int height = 0;
  int channels = 0;  ///< those of the model come first
  ColorModel model = ColorModel::rgb;
  int alphaChannel = -1;
  bool isPremultiplied = false;
  int orientation = 1;     ///< as in EXIF
  double pixelAspect = 1;  ///< a pixel's width over its height

  Bytes profile;                       ///< ICC; it overrules the rest
  double gamma = 0;                    ///< light is sample^gamma; 0 for the sRGB curve
  std::optional<Primaries> primaries;  ///< BT.709 if empty
  Chromaticity labWhite = kD50;

  /// For grey or RGB, with alpha last if `count` is even.
  void setChannels(int count) {
    channels = count;
    model = count < 3 ? ColorModel::grey : ColorModel::rgb;
    alphaChannel = count % 2 == 0 ? count - 1 : -1;
  }
};

class ImageDecoder {
 public:
  using TakeRow = std::function<void(int y, std::span<const float> samples)>;

  virtual ~ImageDecoder() = default;

  [[nodiscard]] const ImageHeader& header() const { return header_; }

  /// Calls `take` for each row in turn with its interleaved samples; integers are scaled to 0..1.
  virtual void readRows(const TakeRow& take) = 0;

 protected:
  ImageHeader header_;
};

/// Columns and rows.
using ImageSize = std::array<int, 2>;
/// The size to draw a vector image at, given its height over its width.
using SizeChooser = std::function<ImageSize(double tallness)>;

/// Whether it starts as a format that is read.
bool isImageFile(ByteView file);
/// OpenImageIO's name for its format, or "svg". One that is not read is refused by its name.
std::string imageFormatOf(ByteView file);

// `file` must outlive each decoder.
std::unique_ptr<ImageDecoder> openPng(ByteView file);
/// A map that feltbake wrote, and no other EXR.
std::unique_ptr<ImageDecoder> openExr(ByteView file);
std::unique_ptr<ImageDecoder> openPsd(ByteView file);
/// Any format that is read, known by its content. Another is refused by its name, as is
/// an image that is past a limit.
std::unique_ptr<ImageDecoder> openImage(ByteView file, const SizeChooser& chooseSize);

// What the modules in module/ and svg/ export. The caller owns the result.
extern "C" ImageDecoder* feltbakeOpenImage(const ByteView& file, const char* format);
extern "C" ImageDecoder* feltbakeOpenSvg(const ByteView& file, const SizeChooser& chooseSize);

Error damagedImage(std::string_view reason);

}  // namespace feltbake
