#include "images/image_limits.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "images/metadata.hpp"

namespace feltbake {
namespace {

/// 0 past the end of the file.
std::int64_t numberAt(ByteView file, std::size_t offset, int bytes, bool isBigEndian) {
  if (offset > file.size() || file.size() - offset < static_cast<std::size_t>(bytes)) return 0;
  ByteReader reader(file.subspan(offset));
  return static_cast<std::int64_t>(readNumber(reader, bytes, isBigEndian));
}

/// Where the frame header's height is; the file's end if it has none.
std::size_t findJpegSize(ByteView file) {
  for (std::size_t at = 2; at + 4 <= file.size() && file[at] == 0xff;) {
    const int marker = file[at + 1];
    const bool isTable = marker == 0xc4 || marker == 0xc8 || marker == 0xcc;
    if (marker >> 4 == 0xc && !isTable) return at + 5;
    at += marker == 0xff ? 1 : 2 + numberAt(file, at + 2, 2, true);  // 0xff is padding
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
  const auto check = [&](std::size_t widthAt, std::size_t heightAt, int bytes, bool isBigEndian) {
    const std::int64_t width = numberAt(file, widthAt, bytes, isBigEndian);
    const std::int64_t height = numberAt(file, heightAt, bytes, isBigEndian);
    if (width > 0 && height > 0) checkImageSize(width, height);  // the reader names other faults
  };
  if (format == "png" && asText(file).substr(0, 16).ends_with("IHDR")) check(16, 20, 4, true);
  if (format == "gif") check(6, 8, 2, false);
  if (format == "targa") check(12, 14, 2, false);
  if (format == "jpeg") {
    const std::size_t at = findJpegSize(file);
    check(at + 2, at, 2, true);
  }
  if (format == "bmp" && numberAt(file, 14, 4, false) >= 40) {
    // A negative height says that the top row comes first.
    const std::int64_t height = static_cast<std::int32_t>(numberAt(file, 22, 4, false));
    if (height != 0) checkImageSize(numberAt(file, 18, 4, false), std::abs(height));
  }
  if (format == "tiff") {
    const std::vector<double> width = tiffTag(file, 256);
    const std::vector<double> height = tiffTag(file, 257);
    if (!width.empty() && !height.empty())
      checkImageSize(static_cast<std::int64_t>(width[0]), static_cast<std::int64_t>(height[0]));
  }
  if (format == "heif") {
    constexpr std::size_t kBoxBytes = 1 << 20;  // the boxes that describe it come first
    constexpr std::string_view kSizeBox("\0\0\0\x14ispe", 8);
    const std::string_view boxes = asText(file).substr(0, kBoxBytes);
    for (std::size_t at = 0; (at = boxes.find(kSizeBox, at + 1)) != std::string_view::npos;)
      check(at + 12, at + 16, 4, true);
  }
}

}  // namespace feltbake
