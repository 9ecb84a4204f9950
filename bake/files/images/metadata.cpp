#include "images/metadata.hpp"

#include <algorithm>

namespace feltbake {
namespace {

constexpr int kShort = 3;
constexpr int kLong = 4;
constexpr int kRational = 5;

/// Starts at the first entry of a TIFF's first directory.
class TiffReader {
 public:
  explicit TiffReader(ByteView tiff)
      : tiff_(tiff), rest_(tiff), isBigEndian_(asText(tiff).starts_with("MM")) {
    seek(2);
    word = next(2) == 43 ? 8 : 4;  // BigTIFF
    seek(word);
    seek(next(word));
    entries = next(countBytes());
  }

  std::uint64_t next(int bytes) { return readNumber(rest_, bytes, isBigEndian_); }
  ByteView nextEntry() { return rest_.take(4 + 2 * word); }
  void seek(std::uint64_t offset) { (rest_ = ByteReader(tiff_)).take(offset); }
  [[nodiscard]] int countBytes() const { return word == 8 ? 8 : 2; }

  /// In the file's byte order.
  [[nodiscard]] Bytes encode(std::uint64_t value, int bytes) const {
    Bytes digits(bytes);
    for (int i = 0; i < bytes; ++i)
      digits[isBigEndian_ ? bytes - 1 - i : i] = static_cast<std::uint8_t>(value >> 8 * i);
    return digits;
  }

  int word = 4;  ///< bytes in an offset
  std::uint64_t entries = 0;

 private:
  ByteView tiff_;
  ByteReader rest_;
  bool isBigEndian_;
};

}  // namespace

std::uint64_t readNumber(ByteReader& reader, int bytes, bool isBigEndian) {
  const ByteView digits = reader.take(bytes);
  std::uint64_t value = 0;
  for (int i = 0; i < bytes; ++i) value = value << 8 | digits[isBigEndian ? i : bytes - 1 - i];
  return value;
}

std::vector<double> tiffTag(ByteView tiff, int tag) try {
  TiffReader reader(tiff);
  for (std::uint64_t i = 0; i < reader.entries; ++i) {
    const auto found = static_cast<int>(reader.next(2));
    const auto type = static_cast<int>(reader.next(2));
    const std::uint64_t count = reader.next(reader.word);
    if (found != tag || type < kShort || type > kRational || count > 64) {
      reader.next(reader.word);
      continue;
    }
    const int bytes = type == kShort ? 2 : type == kLong ? 4 : 8;
    if (static_cast<int>(count) * bytes > reader.word) reader.seek(reader.next(reader.word));
    std::vector<double> values(count);
    for (double& value : values) {
      value = static_cast<double>(reader.next(std::min(bytes, 4)));
      if (type == kRational)
        value /= static_cast<double>(std::max<std::uint64_t>(reader.next(4), 1));
    }
    return values;
  }
  return {};
} catch (const Error&) {
  return {};  // editors often leave EXIF cut short, and the pixels are none the worse
}

Bytes withTiffTag(ByteView tiff, int tag, std::uint16_t value) {
  TiffReader reader(tiff);
  // The new directory goes at the end, so that every offset in the file still holds.
  Bytes copy(tiff.begin(), tiff.end());
  if (copy.size() % 2 != 0) copy.push_back(0);
  const Bytes start = reader.encode(copy.size(), reader.word);
  std::copy(start.begin(), start.end(), copy.begin() + reader.word);
  append(copy, reader.encode(reader.entries + 1, reader.countBytes()));
  append(copy, reader.encode(tag, 2));
  append(copy, reader.encode(kShort, 2));
  append(copy, reader.encode(1, reader.word));
  append(copy, reader.encode(value, 2));
  append(copy, reader.encode(0, reader.word - 2));
  for (std::uint64_t i = 0; i < reader.entries; ++i) append(copy, reader.nextEntry());
  append(copy, reader.encode(0, reader.word));  // no directory follows
  return copy;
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
      header.primaries = kBt2020;
      break;
    case 12:
      header.primaries = kDisplayP3;
      break;
    default:
      throw inputError("its primaries (H.273 code {}) are not known; save it as sRGB", primaries);
  }
}

/// The first `colr` box, which comes before the pixels, describes the main picture.
void describeHeif(ImageHeader& header, ByteView file) {
  const std::string_view text = asText(file);
  const std::size_t boxes = text.find("ipco");
  const std::size_t end = text.find("ipma", boxes);
  const std::size_t profile = std::min(text.find("colrprof", boxes), text.find("colrrICC", boxes));
  const std::size_t codes = text.find("colrnclx", boxes);
  if (profile < end) {
    ByteReader reader(file.subspan(profile - 4));
    const std::uint64_t size = readNumber(reader, 4);
    reader.take(8);
    const ByteView body = reader.take(size - 12);
    header.profile.assign(body.begin(), body.end());
  } else if (codes < end) {
    ByteReader reader(file.subspan(codes + 8));
    const auto primaries = static_cast<int>(readNumber(reader, 2));
    applyCodePoints(header, primaries, static_cast<int>(readNumber(reader, 2)));
  }
}

void describeBmp(ImageHeader& header, ByteView file) {
  constexpr int kInfoStart = 14;
  const auto field = [&](int offset) {
    ByteReader reader(file);
    reader.take(kInfoStart + offset);
    return reader.read<std::uint32_t>();
  };
  // The fourth byte of a pixel is padding, unless the header has a mask for alpha.
  if (field(0) < 56 || field(52) == 0) header.alphaChannel = -1;
  if (field(0) >= 124 && asText(file).substr(kInfoStart + 56, 4) == "DEBM") {
    ByteReader reader(file);
    reader.take(std::uint64_t{kInfoStart} + field(112));
    const ByteView profile = reader.take(field(116));
    header.profile.assign(profile.begin(), profile.end());
  }
}

}  // namespace feltbake
