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

  ImageEncoder(const std::string& format, const ImageLayout& layout, WriteAt write);
  ~ImageEncoder();

  /// The next `rows` rows, interleaved, in the layout's type. Samples are stored as they are.
  void addRows(const void* samples, int rows);
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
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

  /// `file` must outlive the decoder.
  explicit ImageDecoder(ByteView file);
  ~ImageDecoder();

  [[nodiscard]] const Header& header() const { return header_; }

  /// Calls `take` for each row in turn with its interleaved samples; integers are scaled to 0..1.
  void readRows(const std::function<void(int y, std::span<const float> samples)>& take);

 private:
  struct State;
  std::unique_ptr<State> state_;
  Header header_;
};

}  // namespace feltbake
