// The merged picture of a Photoshop file. OpenImageIO 2.4 refuses a file for its ZIP-compressed
// layers, leaves transparent grey and CMYK mixed with white, and takes a missing picture for real.
#include <algorithm>

#include "images/metadata.hpp"

namespace feltbake {
namespace {

enum Mode { kGrey = 1, kIndexed = 2, kRgb = 3, kCmyk = 4, kLab = 9 };

ByteView section(ByteReader& reader, int lengthBytes = 4) {
  return reader.take(readNumber(reader, lengthBytes));
}

/// PackBits.
void unpack(ByteView packed, Bytes& row) {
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
    reader.take(4);
    const int word = readNumber(reader, 2) == 2 ? 8 : 4;  // version 2 is PSB
    reader.take(6);
    const auto planes = static_cast<int>(readNumber(reader, 2));
    const auto height = static_cast<std::int64_t>(readNumber(reader, 4));
    const auto width = static_cast<std::int64_t>(readNumber(reader, 4));
    checkImageSize(width, height);
    header_.width = static_cast<int>(width);
    header_.height = static_cast<int>(height);
    sampleBytes_ = static_cast<int>(readNumber(reader, 2) / 8);
    setMode(static_cast<int>(readNumber(reader, 2)));
    palette_ = section(reader);
    readResources(ByteReader(section(reader)));
    const int colors = mode_ == kIndexed ? 1 : channelsOf(header_.model);
    const bool hasAlpha = isTransparent(section(reader, word), word) && planes > colors;
    if (planes < colors || (mode_ == kIndexed && (palette_.size() < 768 || sampleBytes_ != 1)))
      throw damagedImage("channels are missing");
    planes_ = colors + (hasAlpha && mode_ != kIndexed ? 1 : 0);
    header_.channels = mode_ == kIndexed ? 4 : planes_;
    if (hasAlpha || mode_ == kIndexed) header_.alphaChannel = header_.channels - 1;
    findRows(reader, planes, word / 2);
  }

  void readRows(const TakeRow& take) override {
    const int channels = header_.channels;
    Bytes unpacked(static_cast<std::size_t>(header_.width) * sampleBytes_);
    std::vector<float> samples(static_cast<std::size_t>(header_.width) * channels);
    for (int y = 0; y < header_.height; ++y) {
      for (int plane = 0; plane < planes_; ++plane) {
        const ByteView stored = rows_[plane * header_.height + y];
        if (isPacked_) unpack(stored, unpacked);
        ByteReader row(isPacked_ ? unpacked : stored);
        for (int x = 0; x < header_.width; ++x) {
          const auto value = static_cast<std::uint32_t>(readNumber(row, sampleBytes_));
          store(value, &samples[x * channels + plane]);
        }
      }
      for (int x = 0; x < header_.width && mode_ != kIndexed; ++x) finish(&samples[x * channels]);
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
    if (sampleBytes_ == 4) header_.gamma = 1;
  }

  void readResources(ByteReader reader) {
    constexpr int kProfile = 1039;
    constexpr int kClearIndex = 1047;
    constexpr int kVersionInfo = 1057;
    while (reader.remaining() >= 12) {
      reader.take(4);
      const std::uint64_t id = readNumber(reader, 2);
      reader.take(readNumber(reader, 1) | 1);  // its name, padded
      const ByteView body = section(reader);
      reader.take(std::min(body.size() % 2, reader.remaining()));
      if (id == kProfile) header_.profile.assign(body.begin(), body.end());
      if (id == kClearIndex && body.size() == 2) clearIndex_ = body[0] << 8 | body[1];
      if (id == kVersionInfo && body.size() > 4 && body[4] == 0) {
        throw inputError(
            "this PSD holds no merged picture; save it with Maximize Compatibility, or as a PNG");
      }
    }
  }

  /// Whether the first spare channel is the picture's alpha, and not a saved selection. A negative
  /// count of layers says so; files of 16 and 32 bits keep that count in a block of its own.
  static bool isTransparent(ByteView layers, int word) {
    std::size_t start = 0;
    if (layers.size() < word + 2U) return false;
    if (ByteReader reader(layers); readNumber(reader, word) == 0) {
      const std::string_view text = asText(layers);
      for (const char* key : {"Mtrn", "Mt16", "Mt32"}) {
        if (text.substr(0, 256).find(key) != std::string_view::npos) return true;
      }
      start = std::min(text.find("Lr16"), text.find("Lr32"));
      if (start == std::string_view::npos) return false;
      start += 4;
    }
    return start + word < layers.size() && layers[start + word] >= 0x80;
  }

  void findRows(ByteReader& reader, int planesInFile, int countBytes) {
    const std::uint64_t compression = readNumber(reader, 2);
    if (compression > 1) throw inputError("a ZIP-compressed PSD is not read; save it as a PNG");
    isPacked_ = compression == 1;
    ByteReader counts(
        reader.take(isPacked_ ? std::int64_t{planesInFile} * header_.height * countBytes : 0));
    for (int row = 0; row < planes_ * header_.height; ++row) {
      rows_.push_back(
          reader.take(isPacked_ ? readNumber(counts, countBytes) : header_.width * sampleBytes_));
    }
  }

  void store(std::uint32_t value, float* sample) const {
    if (mode_ == kIndexed) {
      for (int c = 0; c < 3; ++c) sample[c] = static_cast<float>(palette_[256 * c + value]) / 255;
      sample[3] = static_cast<int>(value) == clearIndex_ ? 0 : 1;
    } else if (sampleBytes_ == 4) {
      *sample = std::bit_cast<float>(value);
    } else {
      *sample = static_cast<float>(value) / (sampleBytes_ == 1 ? 255.0F : 65535.0F);
    }
  }

  /// The merged picture lies over white, and CMYK is stored as the light that is left.
  void finish(float* pixel) const {
    const float alpha = header_.alphaChannel >= 0 ? pixel[header_.alphaChannel] : 1;
    for (int c = 0; c < channelsOf(header_.model); ++c) {
      const bool isOpponent = mode_ == kLab && c > 0;
      if (isOpponent && sampleBytes_ == 2) pixel[c] *= 65535.0F / (255 * 256);
      const float white = isOpponent ? 128.0F / 255 : 1;
      if (alpha > 0 && alpha < 1) pixel[c] = white + (pixel[c] - white) / alpha;
      if (mode_ == kCmyk) pixel[c] = 1 - pixel[c];
    }
  }

  int mode_ = kRgb;
  int sampleBytes_ = 1;
  int planes_ = 0;  ///< that are read
  int clearIndex_ = -1;
  bool isPacked_ = false;
  ByteView palette_;
  std::vector<ByteView> rows_;  ///< plane by plane
};

}  // namespace

std::unique_ptr<ImageDecoder> openPsd(ByteView file) {
  return std::make_unique<PsdDecoder>(file);
}

}  // namespace feltbake
