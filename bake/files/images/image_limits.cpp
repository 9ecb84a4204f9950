#include "images/image_limits.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "images/metadata.hpp"

namespace feltbake {
namespace {

/// Returns the unsigned number at `offset`, or 0 if the file ends before it.
std::int64_t numberAt(ByteView file, std::size_t offset, int bytes, bool isBigEndian) {
  if (offset > file.size() || file.size() - offset < static_cast<std::size_t>(bytes)) return 0;
  ByteReader reader(file.subspan(offset));
  return static_cast<std::int64_t>(readNumber(reader, bytes, isBigEndian));
}

/// Returns the offset of the height in a JPEG's start-of-frame (SOF) segment, or the file's size if
/// there is no such segment. The width follows the height.
std::size_t findJpegSize(ByteView file) {
  for (std::size_t offset = 2; offset + 4 <= file.size() && file[offset] == 0xff;) {
    const int marker = file[offset + 1];
    // Markers 0xc0 to 0xcf are SOF markers, except for these three: DHT, JPG and DAC.
    const bool isOtherSegment = marker == 0xc4 || marker == 0xc8 || marker == 0xcc;
    if (marker >> 4 == 0xc && !isOtherSegment) return offset + 5;
    // A repeated 0xff is padding. Any other marker is followed by its segment's length.
    offset += marker == 0xff ? 1 : 2 + numberAt(file, offset + 2, 2, /*isBigEndian=*/true);
  }
  return file.size();
}

}  // namespace

void checkImageSize(std::int64_t width, std::int64_t height) {
  if (width < 1 || height < 1) throw inputError("the image is empty");
  if (std::max(width, height) > limits::kImageSide || width * height > limits::kImagePixels) {
    throw inputError("the image is {}x{}, over the limit of {} a side and {} pixels", width, height,
                     limits::kImageSide, limits::kImagePixels);
  }
}

void checkDeclaredSize(ByteView file, std::string_view format) {
  // Checks the width and height at two file offsets, which come from each format's specification.
  // Each number is `bytes` long.
  const auto check = [&](std::size_t widthOffset, std::size_t heightOffset, int bytes,
                         bool isBigEndian) {
    const std::int64_t width = numberAt(file, widthOffset, bytes, isBigEndian);
    const std::int64_t height = numberAt(file, heightOffset, bytes, isBigEndian);
    // A size of zero is left for the format's reader to report.
    if (width > 0 && height > 0) checkImageSize(width, height);
  };
  if (format == "png" && asText(file).substr(0, 16).ends_with("IHDR"))
    check(16, 20, 4, /*isBigEndian=*/true);
  if (format == "gif") check(6, 8, 2, /*isBigEndian=*/false);
  if (format == "targa") check(12, 14, 2, /*isBigEndian=*/false);
  if (format == "jpeg") {
    const std::size_t offset = findJpegSize(file);
    check(offset + 2, offset, 2, /*isBigEndian=*/true);
  }
  // A BMP whose info header has at least 40 bytes stores its size as 32-bit numbers. The header's
  // length is at offset 14, the width at 18 and the height at 22.
  if (format == "bmp" && numberAt(file, 14, 4, /*isBigEndian=*/false) >= 40) {
    // A negative height says that the top row comes first.
    const std::int64_t height =
        static_cast<std::int32_t>(numberAt(file, 22, 4, /*isBigEndian=*/false));
    if (height != 0) checkImageSize(numberAt(file, 18, 4, /*isBigEndian=*/false), std::abs(height));
  }
  if (format == "tiff") {
    constexpr int kImageWidthTag = 256;
    constexpr int kImageLengthTag = 257;
    const std::vector<double> width = tiffTag(file, kImageWidthTag);
    const std::vector<double> height = tiffTag(file, kImageLengthTag);
    if (!width.empty() && !height.empty())
      checkImageSize(static_cast<std::int64_t>(width[0]), static_cast<std::int64_t>(height[0]));
  }
  if (format == "heif") {
    // Each image's size is in an `ispe` box, among the metadata at the start of the file.
    constexpr std::size_t kBytesToSearch = 1 << 20;
    constexpr std::string_view kSizeBox("\0\0\0\x14ispe", 8);
    const std::string_view boxes = asText(file).substr(0, kBytesToSearch);
    // The box's size (20), type and version take 12 bytes, and the width and height follow.
    for (std::size_t offset = 0;
         (offset = boxes.find(kSizeBox, offset + 1)) != std::string_view::npos;)
      check(offset + 12, offset + 16, 4, /*isBigEndian=*/true);
  }
}

}  // namespace feltbake
