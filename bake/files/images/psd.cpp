// Reads the merged (flattened) image of a Photoshop file. OpenImageIO 2.4 is not used because it
// refuses a file that has ZIP-compressed layers, leaves transparent grey and CMYK pixels blended
// with white, and does not notice when the merged image is only a placeholder.
#include <algorithm>

#include "images/metadata.hpp"

namespace feltbake {
namespace {

/// These are the colour modes that are read, with Photoshop's codes.
enum Mode { kGrey = 1, kIndexed = 2, kRgb = 3, kCmyk = 4, kLab = 9 };

/// Reads a block of data that is preceded by its length.
ByteView readSection(ByteReader& reader, int lengthBytes = 4) {
  return reader.take(readNumber(reader, lengthBytes));
}

/// Decodes one row of PackBits run-length data. A code below 128 precedes literal bytes, and a code
/// above 128 precedes one byte to repeat.
void unpackBits(ByteView packed, Bytes& row) {
  ByteReader reader(packed);
  for (std::size_t done = 0; done < row.size();) {
    const int code = reader.read<std::uint8_t>();
    if (code == 128) continue;
    const std::size_t count = code < 128 ? code + 1 : 257 - code;
    if (count > row.size() - done) throw damagedImage("a row is too long");
    if (code < 128) {
      std::copy_n(reader.take(count).data(), count, &row[done]);
    } else {
      std::fill_n(&row[done], count, reader.read<std::uint8_t>());
    }
    done += count;
  }
}

class PsdDecoder : public ImageDecoder {
 public:
  explicit PsdDecoder(ByteView file) {
    ByteReader reader(file);
    reader.take(4);  // The signature.
    // Version 2 is the large document format (PSB), whose length fields are twice as wide.
    const int lengthBytes = readNumber(reader, 2) == 2 ? 8 : 4;
    reader.take(6);  // Reserved bytes.
    // A plane is one channel of the image. The file stores them one after another.
    const auto planes = static_cast<int>(readNumber(reader, 2));
    const auto height = static_cast<std::int64_t>(readNumber(reader, 4));
    const auto width = static_cast<std::int64_t>(readNumber(reader, 4));
    checkImageSize(width, height);
    header_.width = static_cast<int>(width);
    header_.height = static_cast<int>(height);
    // The file gives the depth in bits, so a 1-bit bitmap gets 0.
    sampleBytes_ = static_cast<int>(readNumber(reader, 2) / 8);
    setMode(static_cast<int>(readNumber(reader, 2)));
    palette_ = readSection(reader);
    readResources(ByteReader(readSection(reader)));
    const int colors = mode_ == kIndexed ? 1 : channelsOf(header_.model);
    const bool hasAlpha =
        hasMergedAlpha(readSection(reader, lengthBytes), lengthBytes) && planes > colors;
    if (planes < colors || (mode_ == kIndexed && (palette_.size() < 3 * 256 || sampleBytes_ != 1)))
      throw damagedImage("channels are missing");
    planes_ = colors + (hasAlpha && mode_ != kIndexed ? 1 : 0);
    header_.channels = mode_ == kIndexed ? 4 : planes_;
    if (hasAlpha || mode_ == kIndexed) header_.alphaChannel = header_.channels - 1;
    findRows(reader, planes, lengthBytes / 2);
  }

  void readRows(const TakeRow& take) override {
    const int channels = header_.channels;
    Bytes unpacked(static_cast<std::size_t>(header_.width) * sampleBytes_);
    std::vector<float> samples(static_cast<std::size_t>(header_.width) * channels);
    for (int y = 0; y < header_.height; ++y) {
      for (int plane = 0; plane < planes_; ++plane) {
        const ByteView stored = rows_[plane * header_.height + y];
        if (isRunLengthEncoded_) unpackBits(stored, unpacked);
        ByteReader row(isRunLengthEncoded_ ? unpacked : stored);
        for (int x = 0; x < header_.width; ++x) {
          const auto value = static_cast<std::uint32_t>(readNumber(row, sampleBytes_));
          storeSample(value, &samples[x * channels + plane]);
        }
      }
      for (int x = 0; x < header_.width && mode_ != kIndexed; ++x)
        removeWhiteMatte(&samples[x * channels]);
      take(y, samples);
    }
  }

 private:
  void setMode(int mode) {
    if (sampleBytes_ == 0 || sampleBytes_ == 3 || sampleBytes_ > 4 ||
        !((mode >= kGrey && mode <= kCmyk) || mode == kLab)) {
      throw inputError("a bitmap, duotone or multichannel PSD is not read; change its mode to RGB");
    }
    mode_ = mode;
    header_.model = mode == kGrey   ? ColorModel::grey
                    : mode == kCmyk ? ColorModel::cmyk
                    : mode == kLab  ? ColorModel::lab
                                    : ColorModel::rgb;
    // 32-bit samples are linear floats.
    if (sampleBytes_ == 4) header_.gamma = 1;
  }

  void readResources(ByteReader reader) {
    // These are the IDs of the image resources that are read.
    constexpr int kProfile = 1039;
    constexpr int kTransparentIndex = 1047;
    constexpr int kVersionInfo = 1057;
    // The smallest resource has 12 bytes. Each is padded to an even size.
    while (reader.remaining() >= 12) {
      reader.take(4);  // The signature.
      const std::uint64_t id = readNumber(reader, 2);
      reader.take(readNumber(reader, 1) | 1);  // The name, which is padded to an even size.
      const ByteView body = readSection(reader);
      reader.take(std::min(body.size() % 2, reader.remaining()));
      if (id == kProfile) header_.profile.assign(body.begin(), body.end());
      if (id == kTransparentIndex && body.size() == 2) transparentIndex_ = body[0] << 8 | body[1];
      // The fifth byte of the version information is the flag hasRealMergedData.
      if (id == kVersionInfo && body.size() > 4 && body[4] == 0) {
        throw inputError(
            "this PSD has no merged image; save it with Maximize Compatibility, or as a PNG");
      }
    }
  }

  /// Returns whether the first extra channel is the merged image's alpha rather than a saved
  /// selection. A negative layer count marks it as alpha, and so does a merged-transparency block
  /// ("Mtrn", "Mt16" or "Mt32"). A 16-bit or 32-bit file stores its layer count in the "Lr16" or
  /// "Lr32" block.
  static bool hasMergedAlpha(ByteView layers, int lengthBytes) {
    std::size_t start = 0;
    if (layers.size() < lengthBytes + 2U) return false;
    if (ByteReader reader(layers); readNumber(reader, lengthBytes) == 0) {
      const std::string_view text = asText(layers);
      for (const char* key : {"Mtrn", "Mt16", "Mt32"}) {
        if (text.substr(0, 256).find(key) != std::string_view::npos) return true;
      }
      start = std::min(text.find("Lr16"), text.find("Lr32"));
      if (start == std::string_view::npos) return false;
      start += 4;
    }
    // The layer count is big-endian, so its first byte holds the sign.
    return start + lengthBytes < layers.size() && layers[start + lengthBytes] >= 0x80;
  }

  /// Records where each row's data is. `countBytes` is the size of the field that holds the length
  /// of one compressed row.
  void findRows(ByteReader& reader, int planesInFile, int countBytes) {
    const std::uint64_t compression = readNumber(reader, 2);
    if (compression > 1) throw inputError("a ZIP-compressed PSD is not read; save it as a PNG");
    isRunLengthEncoded_ = compression == 1;
    ByteReader counts(reader.take(
        isRunLengthEncoded_ ? std::int64_t{planesInFile} * header_.height * countBytes : 0));
    for (int row = 0; row < planes_ * header_.height; ++row) {
      rows_.push_back(reader.take(isRunLengthEncoded_ ? readNumber(counts, countBytes)
                                                      : header_.width * sampleBytes_));
    }
  }

  void storeSample(std::uint32_t value, float* sample) const {
    if (mode_ == kIndexed) {
      // The palette holds 256 reds, then 256 greens, and then 256 blues.
      for (int c = 0; c < 3; ++c) sample[c] = static_cast<float>(palette_[256 * c + value]) / 255;
      sample[3] = static_cast<int>(value) == transparentIndex_ ? 0 : 1;
    } else if (sampleBytes_ == 4) {
      *sample = std::bit_cast<float>(value);
    } else {
      *sample = static_cast<float>(value) / (sampleBytes_ == 1 ? 255.0F : 65535.0F);
    }
  }

  /// Photoshop composites the merged image over white, and this function undoes that. It also
  /// inverts CMYK, which is stored with 1 for no ink.
  void removeWhiteMatte(float* pixel) const {
    const float alpha = header_.alphaChannel >= 0 ? pixel[header_.alphaChannel] : 1;
    for (int c = 0; c < channelsOf(header_.model); ++c) {
      const bool isChroma = mode_ == kLab && c > 0;
      // A 16-bit a or b has 256 steps per Lab unit, so it is rescaled to match the 8-bit encoding.
      if (isChroma && sampleBytes_ == 2) pixel[c] *= 65535.0F / (255 * 256);
      const float white = isChroma ? 128.0F / 255 : 1;
      if (alpha > 0 && alpha < 1) pixel[c] = white + (pixel[c] - white) / alpha;
      if (mode_ == kCmyk) pixel[c] = 1 - pixel[c];
    }
  }

  int mode_ = kRgb;
  int sampleBytes_ = 1;
  int planes_ = 0;  ///< The number of planes that are read.
  int transparentIndex_ = -1;
  bool isRunLengthEncoded_ = false;
  ByteView palette_;
  std::vector<ByteView> rows_;  ///< Every row of the first plane, then of the next, and so on.
};

}  // namespace

std::unique_ptr<ImageDecoder> openPsd(ByteView file) {
  return std::make_unique<PsdDecoder>(file);
}

}  // namespace feltbake
