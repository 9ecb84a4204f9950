// Writes image files. EXR and PNG use OpenEXR and libpng. JPEG, GIF and WebP use the module in
// module/, which is loaded on first use.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

enum class SampleType { uint8, uint16, half, float32 };

/// Describes the samples of a lossless image, such as a baked map. Sizes are in pixels.
struct ImageLayout {
  int width = 0;
  int height = 0;
  int channels = 0;
  SampleType type = SampleType::uint8;
  bool isSrgb = false;  ///< Whether a PNG is tagged as sRGB.
  /// Whether the image is noisy, which selects run-length compression for a PNG. On such an image
  /// that gives as small a file as a full search for matches, and is much faster.
  bool isNoise = false;

  [[nodiscard]] std::size_t sampleBytes() const {
    return type == SampleType::uint8 ? 1 : type == SampleType::float32 ? 4 : 2;
  }
  [[nodiscard]] std::size_t rowBytes() const { return sampleBytes() * channels * width; }
};

/// Writes an "exr" or "png" file row by row. The file contains no date, so the same rows always
/// give the same bytes.
class ImageEncoder {
 public:
  /// Receives a piece of the file and its offset. EXR goes back to fill in earlier bytes.
  using WriteAt = std::function<void(std::uint64_t offset, ByteView bytes)>;

  virtual ~ImageEncoder() = default;

  /// Appends `rows` rows of interleaved samples of the layout's type, without converting them.
  virtual void addRows(const void* samples, int rows) = 0;
  /// Writes the end of the file. Call it after the last row.
  virtual void finish() = 0;
};

/// `format` is "exr" or "png".
std::unique_ptr<ImageEncoder> makeEncoder(const std::string& format, const ImageLayout& layout,
                                          ImageEncoder::WriteAt write);
std::unique_ptr<ImageEncoder> makeExrEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write);
std::unique_ptr<ImageEncoder> makePngEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write);

/// Encodes a whole image as "exr" or "png", and returns the file's bytes.
Bytes encodeImage(const std::string& format, const ImageLayout& layout, const void* samples);

/// Describes a picture: a screenshot or an animation that is compressed for viewing.
struct PictureLayout {
  int width = 0;
  int height = 0;
  double framesPerSecond = 0;  ///< 0 for a still image.
};

/// Compresses a still image or a looping animation. If the format has no partial transparency, the
/// frames are composited over white.
class PictureEncoder {
 public:
  virtual ~PictureEncoder() = default;

  /// Appends a frame of 8-bit sRGB pixels with straight alpha, top row first.
  virtual void addFrame(ByteView rgba) = 0;
  /// Returns the file's bytes.
  virtual Bytes finish() = 0;
};

/// `format` is "gif", "webp", or "jpeg", which takes only one frame. Throws if the image is too
/// large for the format.
std::unique_ptr<PictureEncoder> makePictureEncoder(const std::string& format,
                                                   const PictureLayout& layout);
/// This is an entry point of the module in module/. The caller owns the result.
extern "C" PictureEncoder* feltbakeMakePictureEncoder(const char* format,
                                                      const PictureLayout& layout);

}  // namespace feltbake
