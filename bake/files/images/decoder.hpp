// Decodes image files to raw samples, and to the metadata that is needed to interpret them.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "images/image_limits.hpp"

namespace feltbake {

/// In CMYK, a sample of 0 means no ink. Lab samples are L / 100, (a + 128) / 255 and (b + 128) /
/// 255.
enum class ColorModel { grey, rgb, cmyk, lab };

inline int channelsOf(ColorModel model) {
  return model == ColorModel::grey ? 1 : model == ColorModel::cmyk ? 4 : 3;
}

/// A chromaticity is a pair of CIE 1931 x and y coordinates.
using Chromaticity = std::array<double, 2>;
struct Primaries {
  Chromaticity red, green, blue, white;
};
/// These are the white points of the CIE's standard daylight illuminants.
inline constexpr Chromaticity kD65 = {0.3127, 0.329};
inline constexpr Chromaticity kD50 = {0.3457, 0.3585};
inline constexpr Primaries kBt709 = {{0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}, kD65};
inline constexpr Primaries kDisplayP3 = {{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}, kD65};
inline constexpr Primaries kBt2020 = {{0.708, 0.292}, {0.17, 0.797}, {0.131, 0.046}, kD65};

struct ImageHeader {
  int width = 0;
  int height = 0;
  int channels = 0;  ///< The colour model's channels come first.
  ColorModel model = ColorModel::rgb;
  int alphaChannel = -1;  ///< The index of the alpha channel, or -1 if there is none.
  bool isPremultiplied = false;
  int orientation = 1;     ///< The EXIF orientation, from 1 to 8.
  double pixelAspect = 1;  ///< A pixel's width divided by its height.

  Bytes profile;                       ///< An ICC profile, which overrides `gamma` and `primaries`.
  double gamma = 0;                    ///< Linear light is sample^gamma. 0 selects the sRGB curve.
  std::optional<Primaries> primaries;  ///< The default is BT.709.
  Chromaticity labWhite = kD50;        ///< The white point of a Lab image.

  /// Describes a grey or RGB image with `count` channels. If `count` is even, the last is alpha.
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

/// An image's size is its width and height, in pixels.
using ImageSize = std::array<int, 2>;
/// Returns the size at which to rasterise a vector image.
using SizeChooser = std::function<ImageSize(double heightOverWidth)>;

/// Returns whether `file` starts with the signature of a supported format.
bool isImageFile(ByteView file);
/// Returns OpenImageIO's name for the file's format, or "svg". For an unsupported format, it throws
/// an Error that names the format.
std::string imageFormatOf(ByteView file);

// `file` must outlive each decoder.
std::unique_ptr<ImageDecoder> openPng(ByteView file);
/// Opens a map that feltbake wrote. Use openImage() for any other EXR file.
std::unique_ptr<ImageDecoder> openExr(ByteView file);
std::unique_ptr<ImageDecoder> openPsd(ByteView file);
/// Opens an image of any supported format, which is detected from the file's content. Throws if the
/// format is unsupported or the image exceeds a limit.
std::unique_ptr<ImageDecoder> openImage(ByteView file, const SizeChooser& chooseSize);

// These are the entry points of the modules in module/ and svg/. The caller owns the result.
extern "C" ImageDecoder* feltbakeOpenImage(const ByteView& file, const char* format);
extern "C" ImageDecoder* feltbakeOpenSvg(const ByteView& file, const SizeChooser& chooseSize);

/// Returns the error for a damaged image. It quotes the first line of `reason`, which may be empty.
Error damagedImage(std::string_view reason);

}  // namespace feltbake
