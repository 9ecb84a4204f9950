// Parses TIFF and EXIF tags, H.273 code points, and the colour metadata of HEIF and BMP files.
#include "images/metadata.hpp"

#include <algorithm>

namespace feltbake {
namespace {

// These are the TIFF field types that are read.
constexpr int kShort = 3;
constexpr int kLong = 4;
constexpr int kRational = 5;

/// Reads a TIFF or BigTIFF file in the file's byte order. A new reader is positioned at the first
/// entry of the first directory.
class TiffReader {
 public:
  explicit TiffReader(ByteView tiff)
      : tiff_(tiff), remaining_(tiff), isBigEndian_(asText(tiff).starts_with("MM")) {
    // The byte order mark is followed by the version, and then by the first directory's offset.
    seek(2);
    constexpr int kBigTiffVersion = 43;
    offsetBytes = read(2) == kBigTiffVersion ? 8 : 4;
    seek(offsetBytes);
    seek(read(offsetBytes));
    entryCount = read(countBytes());
  }

  std::uint64_t read(int bytes) { return readNumber(remaining_, bytes, isBigEndian_); }
  /// Returns the bytes of one directory entry: a tag, a type, a count, and a value or its offset.
  ByteView nextEntry() { return remaining_.take(4 + 2 * offsetBytes); }
  /// Moves to `offset` from the start of the file. ByteReader::take() throws if that is past the
  /// end.
  void seek(std::uint64_t offset) { (remaining_ = ByteReader(tiff_)).take(offset); }
  /// Returns the size of the field that holds a directory's number of entries.
  [[nodiscard]] int countBytes() const { return offsetBytes == 8 ? 8 : 2; }

  /// Encodes `value` in the file's byte order.
  [[nodiscard]] Bytes encode(std::uint64_t value, int bytes) const {
    Bytes encoded(bytes);
    for (int i = 0; i < bytes; ++i)
      encoded[isBigEndian_ ? bytes - 1 - i : i] = static_cast<std::uint8_t>(value >> 8 * i);
    return encoded;
  }

  int offsetBytes = 4;  ///< The size of an offset field.
  std::uint64_t entryCount = 0;

 private:
  ByteView tiff_;
  ByteReader remaining_;
  bool isBigEndian_;
};

}  // namespace

std::uint64_t readNumber(ByteReader& reader, int bytes, bool isBigEndian) {
  const ByteView encoded = reader.take(bytes);
  std::uint64_t value = 0;
  for (int i = 0; i < bytes; ++i) value = value << 8 | encoded[isBigEndian ? i : bytes - 1 - i];
  return value;
}

std::vector<double> tiffTag(ByteView tiff, int tag) try {
  TiffReader reader(tiff);
  for (std::uint64_t i = 0; i < reader.entryCount; ++i) {
    const auto found = static_cast<int>(reader.read(2));
    const auto type = static_cast<int>(reader.read(2));
    const std::uint64_t count = reader.read(reader.offsetBytes);
    // No tag that feltbake needs has more than 64 values.
    if (found != tag || type < kShort || type > kRational || count > 64) {
      reader.read(reader.offsetBytes);
      continue;
    }
    const int bytes = type == kShort ? 2 : type == kLong ? 4 : 8;
    // Values that do not fit in the entry are stored elsewhere, and the entry holds their offset.
    if (static_cast<int>(count) * bytes > reader.offsetBytes)
      reader.seek(reader.read(reader.offsetBytes));
    std::vector<double> values(count);
    for (double& value : values) {
      value = static_cast<double>(reader.read(std::min(bytes, 4)));
      if (type == kRational)
        value /= static_cast<double>(std::max<std::uint64_t>(reader.read(4), 1));
    }
    return values;
  }
  return {};
} catch (const Error&) {
  // Image editors often truncate EXIF data, which does not affect the pixels.
  return {};
}

Bytes withTiffTag(ByteView tiff, int tag, std::uint16_t value) {
  TiffReader reader(tiff);
  // The new directory goes at the end, so that every offset in the file stays valid.
  Bytes copy(tiff.begin(), tiff.end());
  if (copy.size() % 2 != 0) copy.push_back(0);
  const Bytes start = reader.encode(copy.size(), reader.offsetBytes);
  std::copy(start.begin(), start.end(), copy.begin() + reader.offsetBytes);
  append(copy, reader.encode(reader.entryCount + 1, reader.countBytes()));
  // An entry is the tag, the field type, the number of values, and the value with its padding.
  append(copy, reader.encode(tag, 2));
  append(copy, reader.encode(kShort, 2));
  append(copy, reader.encode(1, reader.offsetBytes));
  append(copy, reader.encode(value, 2));
  append(copy, reader.encode(0, reader.offsetBytes - 2));
  for (std::uint64_t i = 0; i < reader.entryCount; ++i) append(copy, reader.nextEntry());
  append(copy, reader.encode(0, reader.offsetBytes));  // No other directory follows.
  return copy;
}

int exifOrientation(ByteView exif) {
  constexpr int kOrientation = 274;
  // A JPEG puts the six bytes "Exif\0\0" before the TIFF data.
  if (exif.size() > 6 && asText(exif).starts_with("Exif")) exif = exif.subspan(6);
  const std::vector<double> values = tiffTag(exif, kOrientation);
  return values.empty() || values[0] > 8 ? 1 : static_cast<int>(values[0]);
}

void applyCodePoints(ImageHeader& header, int primaries, int transfer) {
  constexpr int kGamma22 = 4;
  constexpr int kGamma28 = 5;
  constexpr int kLinear = 8;
  constexpr int kPq = 16;
  constexpr int kHlg = 18;
  if (transfer == kPq || transfer == kHlg) {
    throw inputError("this is an HDR image ({}); save it as sRGB, or as an EXR",
                     transfer == kPq ? "PQ" : "HLG");
  }
  // Video's camera curves, such as BT.709's, are treated as sRGB, which is how viewers show them.
  header.gamma = transfer == kLinear    ? 1
                 : transfer == kGamma22 ? 2.2
                 : transfer == kGamma28 ? 2.8
                                        : 0;
  switch (primaries) {
    case 1:  // BT.709
    case 2:  // Unspecified
      return header.primaries.reset();
    case 5:  // BT.601, 625 lines
      header.primaries = {{0.64, 0.33}, {0.29, 0.6}, {0.15, 0.06}, kD65};
      break;
    case 6:  // BT.601, 525 lines
    case 7:  // SMPTE 240M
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

/// The main image's colour space is in the first `colr` box between the `ipco` and `ipma` boxes.
/// That box holds either an ICC profile (`prof` or `rICC`) or code points (`nclx`).
void describeHeif(ImageHeader& header, ByteView file) {
  const std::string_view text = asText(file);
  const std::size_t boxes = text.find("ipco");
  const std::size_t end = text.find("ipma", boxes);
  const std::size_t profile = std::min(text.find("colrprof", boxes), text.find("colrrICC", boxes));
  const std::size_t codes = text.find("colrnclx", boxes);
  if (profile < end) {
    // The box starts with a 12-byte header: its size, "colr" and the colour type.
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
  constexpr int kInfoStart = 14;  // The offset of the info header in the file.
  // These are offsets in the info header (BITMAPV5HEADER).
  constexpr int kHeaderSize = 0;
  constexpr int kAlphaMask = 52;
  constexpr int kColorSpaceType = 56;
  constexpr int kProfileOffset = 112;
  constexpr int kProfileSize = 116;
  constexpr std::uint32_t kV5HeaderBytes = 124;
  const auto field = [&](int offset) {
    ByteReader reader(file);
    reader.take(kInfoStart + offset);
    return reader.read<std::uint32_t>();
  };
  // The fourth byte of a pixel is padding, unless the header has a mask for alpha.
  if (field(kHeaderSize) < kAlphaMask + 4 || field(kAlphaMask) == 0) header.alphaChannel = -1;
  // "DEBM" is PROFILE_EMBEDDED in little-endian byte order.
  if (field(kHeaderSize) >= kV5HeaderBytes &&
      asText(file).substr(kInfoStart + kColorSpaceType, 4) == "DEBM") {
    ByteReader reader(file);
    reader.take(std::uint64_t{kInfoStart} + field(kProfileOffset));
    const ByteView profile = reader.take(field(kProfileSize));
    header.profile.assign(profile.begin(), profile.end());
  }
}

}  // namespace feltbake
