// Image files as plain samples, through OpenImageIO, whose headers stay behind this one.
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
  bool isSrgb = false;  ///< marks a PNG as colour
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

/// A whole file in memory.
Bytes encodeImage(const std::string& format, const ImageLayout& layout, const void* samples);

/// Reads a PNG, JPEG, TIFF, EXR or HDR file, known by its content.
class ImageDecoder {
 public:
  struct Header {
    int width = 0;
    int height = 0;
    int channels = 0;
    int alphaChannel = -1;
    bool isFloat = false;
    bool isPremultiplied = false;
    int orientation = 1;  ///< as in EXIF
  };

  virtual ~ImageDecoder() = default;

  [[nodiscard]] virtual const Header& header() const = 0;

  /// Calls `take` for each row in turn with its interleaved samples; integers are scaled to 0..1.
  virtual void readRows(const std::function<void(int y, std::span<const float> samples)>& take) = 0;
};

class ImageCodecs {
 public:
  virtual ~ImageCodecs() = default;

  [[nodiscard]] virtual std::unique_ptr<ImageEncoder> encoder(
      const std::string& format, const ImageLayout& layout, ImageEncoder::WriteAt write) const = 0;
  /// `file` must outlive the decoder.
  [[nodiscard]] virtual std::unique_ptr<ImageDecoder> decoder(ByteView file) const = 0;
};

/// Loads them on first use: OpenImageIO brings hundreds of libraries with it.
const ImageCodecs& imageCodecs();
/// What the module in image/module exports.
extern "C" const ImageCodecs* feltbakeImageCodecs();

}  // namespace feltbake
