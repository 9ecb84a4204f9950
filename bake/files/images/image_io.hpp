// Writing EXR and PNG files, through OpenEXR and libpng; and JPEG, GIF and WebP, through the
// module.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

enum class SampleType { uint8, uint16, half, float32 };

struct ImageLayout {
  int width = 0;
  int height = 0;
  int channels = 0;
  SampleType type = SampleType::uint8;
  bool isSrgb = false;   ///< marks a PNG as colour
  bool isNoise = false;  ///< packed by runs alone: on noise, as small and far faster

  [[nodiscard]] std::size_t sampleBytes() const {
    return type == SampleType::uint8 ? 1 : type == SampleType::float32 ? 4 : 2;
  }
  [[nodiscard]] std::size_t rowBytes() const { return sampleBytes() * channels * width; }
};

/// Writes an "exr" or "png" file row by row. It holds no date, so equal rows give equal bytes.
class ImageEncoder {
 public:
  using WriteAt = std::function<void(std::uint64_t offset, ByteView bytes)>;

  virtual ~ImageEncoder() = default;

  /// The next `rows` rows, interleaved, in the layout's type. Samples are stored as they are.
  virtual void addRows(const void* samples, int rows) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<ImageEncoder> makeEncoder(const std::string& format, const ImageLayout& layout,
                                          ImageEncoder::WriteAt write);
std::unique_ptr<ImageEncoder> makeExrEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write);
std::unique_ptr<ImageEncoder> makePngEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write);

/// A whole file in memory.
Bytes encodeImage(const std::string& format, const ImageLayout& layout, const void* samples);

struct PictureLayout {
  int width = 0;
  int height = 0;
  double framesPerSecond = 0;  ///< 0 for a still
};

/// Compresses a picture, or an animation that loops. A format with no soft alpha is laid over
/// white.
class PictureEncoder {
 public:
  virtual ~PictureEncoder() = default;

  /// 8-bit sRGB with straight alpha, top row first.
  virtual void addFrame(ByteView rgba) = 0;
  /// The whole file.
  virtual Bytes finish() = 0;
};

/// For "jpeg", which takes one frame, "gif" or "webp". Throws if the format cannot be so large.
std::unique_ptr<PictureEncoder> makePictureEncoder(const std::string& format,
                                                   const PictureLayout& layout);
/// What the module in module/ exports. The caller owns the result.
extern "C" PictureEncoder* feltbakeMakePictureEncoder(const char* format,
                                                      const PictureLayout& layout);

}  // namespace feltbake
