// Converts a map's top mip level to and from EXR or PNG. A "half" is a 16-bit float. A PNG stores
// halves as 16-bit integers through a Packing: value = scale * stored + bias.
#include "format/map_image.hpp"

#include <cmath>
#include <cstring>

#include "base/portable_math.hpp"
#include "images/decoder.hpp"
#include "texture/texel_kernels.hpp"

namespace feltbake {
namespace {

/// Returns the size and sample type of a map's image file. Layers are stacked vertically, and a
/// two-channel map is padded to RGB.
ImageLayout layoutOf(FileFormat format, const TextureShape& shape) {
  const FormatInfo& info = infoOf(shape.format);
  const SampleType pngType = info.channelBytes == 2 ? SampleType::uint16 : SampleType::uint8;
  const bool isExr = format == FileFormat::exr;
  return {.width = shape.width,
          .height = shape.height * shape.layers,
          .channels = info.channels == 2 ? 3 : info.channels,
          .type = isExr ? SampleType::half : pngType,
          .isSrgb = shape.format == PixelFormat::rgba8Srgb};
}

/// Returns a table of the half float that each byte decodes to, with 256 entries per channel.
std::vector<std::uint16_t> halvesByByte(PixelFormat format) {
  const FloatImage values = valuesByByte(format);
  std::vector<std::uint16_t> halves(values.values.size());
  halvesFromFloats(values.values.data(), halves.size(), halves.data());
  return halves;
}

/// Converts 8-bit texels to half floats. `table` is the result of halvesByByte().
template <int Channels>
void lookUpHalves(ByteView texels, const std::uint16_t* table, std::uint16_t* __restrict halves) {
  const std::size_t count = texels.size();
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; i += Channels) {
    for (int c = 0; c < Channels; ++c) halves[i + c] = table[256 * c + texels[i + c]];
  }
}

}  // namespace

MapImageEncoder::MapImageEncoder(FileFormat format, const TextureEntry& entry,
                                 ImageEncoder::WriteAt write)
    : shape_(entry.shape),
      packing_(entry.pngPacking),
      layout_(layoutOf(format, entry.shape)),
      encoder_(makeEncoder(nameOf(format), layout_, std::move(write))) {}

/// Adds rows to an EXR as interleaved half floats. A two-channel map gains a third channel of
/// zeros.
void MapImageEncoder::addAsHalves(ByteView rows) {
  const FormatInfo& info = infoOf(shape_.format);
  if (info.channelBytes == 1 && halvesByByte_.empty()) halvesByByte_ = halvesByByte(shape_.format);
  std::vector<std::uint16_t> halves(layout_.rowBytes() / 2);
  for (; !rows.empty(); rows = rows.subspan(shape_.rowBytes())) {
    const ByteView row = rows.first(shape_.rowBytes());
    if (info.channelBytes == 1) {
      const auto lookUp = info.channels == 1 ? lookUpHalves<1> : lookUpHalves<4>;
      lookUp(row, halvesByByte_.data(), halves.data());
    } else if (info.channels == layout_.channels) {
      std::memcpy(halves.data(), row.data(), row.size());
    } else {
      // Each texel of two halves (4 bytes) is copied into a slot of three.
      for (std::size_t i = 0; i < row.size() / 4; ++i) std::memcpy(&halves[3 * i], &row[4 * i], 4);
    }
    encoder_->addRows(halves.data(), 1);
  }
}

void MapImageEncoder::addRows(ByteView rows) {
  const auto rowCount = static_cast<int>(rows.size() / shape_.rowBytes());
  if (layout_.type == SampleType::uint8) return encoder_->addRows(rows.data(), rowCount);
  if (layout_.type == SampleType::half) return addAsHalves(rows);

  FloatImage row(shape_.width, 1, infoOf(shape_.format).channels);
  const std::size_t width = row.pixels();
  // `stored` holds one row, channel after channel. `samples` holds all the rows, interleaved.
  std::vector<std::uint16_t> stored(row.values.size());
  std::vector<std::uint16_t> samples(width * rowCount * layout_.channels);
  for (int y = 0; y < rowCount; ++y) {
    decodeTexels(shape_.format, &rows[y * shape_.rowBytes()], width, row.planes());
    std::transform(row.values.begin(), row.values.end(), stored.begin(), [&](float value) {
      const double packed = clamp01((value - packing_.bias) / packing_.scale);
      return static_cast<std::uint16_t>(std::lround(packed * 65535));
    });
    for (int c = 0; c < row.channels; ++c) {
      for (std::size_t x = 0; x < width; ++x) {
        samples[(y * width + x) * layout_.channels + c] = stored[c * width + x];
      }
    }
  }
  encoder_->addRows(samples.data(), rowCount);
}

Texture decodeMapImage(ByteView file, FileFormat format, const TextureEntry& entry) {
  const TextureShape& shape = entry.shape;
  const ImageLayout layout = layoutOf(format, shape);
  const auto decoder = format == FileFormat::png ? openPng(file) : openExr(file);
  const ImageHeader& header = decoder->header();
  if (header.width != layout.width || header.height != layout.height ||
      header.channels != layout.channels) {
    throw inputError("it is {}x{} with {} channels, and the manifest says {}x{} with {}",
                     header.width, header.height, header.channels, layout.width, layout.height,
                     layout.channels);
  }
  const bool isPng = format == FileFormat::png;
  const Packing packing = isPng ? entry.pngPacking : Packing{};
  // A PNG's colour is already sRGB-encoded, so it must not be encoded again.
  const PixelFormat storeAs = isPng && layout.isSrgb ? PixelFormat::rgba8 : shape.format;
  Texture texture{shape, {}};
  Bytes& texels = texture.levels.emplace_back(shape.bytes());
  FloatImage row(shape.width, 1, infoOf(shape.format).channels);
  decoder->readRows([&](int y, std::span<const float> samples) {
    for (int c = 0; c < row.channels; ++c) {
      for (int x = 0; x < row.width; ++x) {
        const float sample = samples[x * layout.channels + c];
        if (!std::isfinite(sample)) throw inputError("row {} holds a value that is not finite", y);
        row.at(x, 0, c) =
            isPng ? static_cast<float>(sample * packing.scale + packing.bias) : sample;
      }
    }
    encodeTexels(storeAs, row.planes(), row.pixels(), &texels[y * shape.rowBytes()]);
  });
  return texture;
}

Bytes encodePng(const Texture& texture) {
  return encodeImage("png", layoutOf(FileFormat::png, texture.shape), texture.levels[0].data());
}

}  // namespace feltbake
