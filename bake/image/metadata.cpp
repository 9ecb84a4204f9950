#include "image/metadata.hpp"

namespace feltbake {

std::uint64_t readNumber(ByteReader& reader, int bytes, bool isBigEndian) {
  const ByteView digits = reader.take(bytes);
  std::uint64_t value = 0;
  for (int i = 0; i < bytes; ++i) value = value << 8 | digits[isBigEndian ? i : bytes - 1 - i];
  return value;
}

std::vector<double> tiffTag(ByteView tiff, int tag) try {
  constexpr int kShort = 3;
  constexpr int kRational = 5;
  const bool isBigEndian = asText(tiff).starts_with("MM");
  ByteReader reader(tiff);
  const auto next = [&](int bytes) { return readNumber(reader, bytes, isBigEndian); };
  const auto seek = [&](std::uint64_t offset) { (reader = ByteReader(tiff)).take(offset); };
  seek(2);
  const int word = next(2) == 43 ? 8 : 4;  // BigTIFF
  seek(word);
  seek(next(word));
  for (std::uint64_t entries = next(word == 8 ? 8 : 2); entries > 0; --entries) {
    const auto found = static_cast<int>(next(2));
    const auto type = static_cast<int>(next(2));
    const std::uint64_t count = next(word);
    if (found != tag || (type != kShort && type != kRational) || count > 64) {
      next(word);
      continue;
    }
    if (static_cast<int>(count) * (type == kShort ? 2 : 8) > word) seek(next(word));
    std::vector<double> values(count);
    for (double& value : values) {
      value = static_cast<double>(next(type == kShort ? 2 : 4));
      if (type == kRational) value /= static_cast<double>(std::max<std::uint64_t>(next(4), 1));
    }
    return values;
  }
  return {};
} catch (const Error&) {
  return {};  // editors often leave EXIF cut short, and the pixels are none the worse
}

int exifOrientation(ByteView exif) {
  constexpr int kOrientation = 274;
  if (exif.size() > 6 && asText(exif).starts_with("Exif")) exif = exif.subspan(6);
  const std::vector<double> values = tiffTag(exif, kOrientation);
  return values.empty() || values[0] > 8 ? 1 : static_cast<int>(values[0]);
}

void applyCodePoints(ImageHeader& header, int primaries, int transfer) {
  if (transfer == 16 || transfer == 18) {
    throw inputError("this is an HDR picture ({}); save it as sRGB, or as an EXR",
                     transfer == 16 ? "PQ" : "HLG");
  }
  // The camera curves of video are shown with sRGB's.
  header.gamma = transfer == 8 ? 1 : transfer == 4 ? 2.2 : transfer == 5 ? 2.8 : 0;
  switch (primaries) {
    case 1:
    case 2:  // unspecified
      return header.primaries.reset();
    case 5:
      header.primaries = {{0.64, 0.33}, {0.29, 0.6}, {0.15, 0.06}, kD65};
      break;
    case 6:
    case 7:
      header.primaries = {{0.63, 0.34}, {0.31, 0.595}, {0.155, 0.07}, kD65};
      break;
    case 9:
      header.primaries = {{0.708, 0.292}, {0.17, 0.797}, {0.131, 0.046}, kD65};
      break;
    case 12:
      header.primaries = {{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}, kD65};
      break;
    default:
      throw inputError("its primaries (H.273 code {}) are not known; save it as sRGB", primaries);
  }
}

}  // namespace feltbake
