// Compresses and decompresses a map in a GPU block format, ASTC or BC, inside a KTX2 file. A
// Packing maps half floats to 8 bits: value = scale * stored + bias. `pngPacking` applies to these
// formats as well as to PNG.
#include "format/block_map.hpp"

#include "base/threads.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

// The fields are the name, the VkFormat value, the colour model, a block's side in texels, a
// block's size in bytes, and whether the format is sRGB.
// three.js's KTX2Loader supports only the 4x4 and 6x6 ASTC block sizes.
constexpr BlockFormat kAstc4Srgb = {"ASTC_4x4_SRGB_BLOCK", 158, BlockModel::astc, 4, 16, true};
constexpr BlockFormat kAstc4 = {"ASTC_4x4_UNORM_BLOCK", 157, BlockModel::astc, 4, 16};
constexpr BlockFormat kAstc6 = {"ASTC_6x6_UNORM_BLOCK", 165, BlockModel::astc, 6, 16};
constexpr BlockFormat kBc1Srgb = {"BC1_RGB_SRGB_BLOCK", 132, BlockModel::bc1, 4, 8, true};
constexpr BlockFormat kBc3 = {"BC3_UNORM_BLOCK", 137, BlockModel::bc3, 4, 16};
constexpr BlockFormat kBc3Srgb = {"BC3_SRGB_BLOCK", 138, BlockModel::bc3, 4, 16, true};
constexpr BlockFormat kBc4 = {"BC4_UNORM_BLOCK", 139, BlockModel::bc4, 4, 8};
constexpr BlockFormat kBc5 = {"BC5_UNORM_BLOCK", 141, BlockModel::bc5, 4, 16};

/// This many rows of blocks are buffered before compression, so that every thread has work.
constexpr int kBlockRowsAtOnce = 16;

/// Returns the codecs, loading the shared library that holds them on first use.
const BlockCodecs& blockCodecs() {
  static const BlockCodecs* const codecs = reinterpret_cast<decltype(&feltbakeBlockCodecs)>(
      moduleSymbol("blocks", "feltbakeBlockCodecs"))();
  return *codecs;
}

/// Expands texels to RGBA8. A single channel becomes grey, which ASTC stores as one channel.
/// Otherwise a missing blue is 0. A missing alpha is 1.
Bytes toRgba(ByteView texels, PixelFormat format, const Packing& packing) {
  const FormatInfo& info = infoOf(format);
  if (info.channels == 4) return {texels.begin(), texels.end()};
  const std::size_t count = texels.size() / info.texelBytes();
  FloatImage image(static_cast<int>(count), 1, 4);
  const Planes planes = image.planes();
  decodeTexels(format, texels.data(), count, planes);
  for (float& value : std::span(image.values).first(count * info.channels))
    value = static_cast<float>((value - packing.bias) / packing.scale);
  for (int c = 1; c < 3 && info.channels == 1; ++c) std::copy_n(planes[0], count, planes[c]);
  std::fill_n(planes[3], count, 1.0F);
  return std::move(encodeTexture(std::move(image), PixelFormat::rgba8).levels[0]);
}

Bytes fromRgba(Bytes rgba, PixelFormat format, const Packing& packing) {
  if (infoOf(format).channels == 4) return rgba;
  FloatImage image(static_cast<int>(rgba.size() / 4), 1, 4);
  decodeTexels(PixelFormat::rgba8, rgba.data(), image.pixels(), image.planes());
  for (float& value : image.values)
    value = static_cast<float>(value * packing.scale + packing.bias);
  return std::move(encodeTexture(std::move(image), format).levels[0]);
}

/// Reconstructs the Z of each unit normal, because BC5 stores only X and Y.
void reconstructNormalZ(Bytes& rgba) {
  for (std::size_t i = 0; i < rgba.size(); i += 4) {
    const double x = rgba[i] / 127.5 - 1;
    const double y = rgba[i + 1] / 127.5 - 1;
    const double z = std::sqrt(std::max(1 - x * x - y * y, 0.0));
    rgba[i + 2] = static_cast<std::uint8_t>(128 + 127.5 * z);
  }
}

}  // namespace

const BlockFormat& blockFormatOf(MapId id, FileFormat format) {
  // The inner infoOf() describes the map, and the outer one its uncompressed pixel format.
  const FormatInfo& stored = infoOf(infoOf(id).format);
  const bool isColor = stored.format == PixelFormat::rgba8Srgb;
  if (format == FileFormat::astc)
    return isColor ? kAstc4Srgb : stored.channels == 4 ? kAstc4 : kAstc6;
  // A channel named "one" is constant, so it need not be stored.
  if (stored.channels == 4 && infoOf(id).channels[3] != "one") return isColor ? kBc3Srgb : kBc3;
  if (isColor) return kBc1Srgb;
  // A GPU reads BC5's blue as 0, which is right for the ORM (occlusion, roughness, metalness) map's
  // metalness. Engines reconstruct a normal's Z.
  return stored.channels == 1 ? kBc4 : kBc5;
}

BlockMapEncoder::BlockMapEncoder(MapId id, FileFormat format, const TextureEntry& entry)
    : format_(blockFormatOf(id, format)),
      shape_(entry.shape),
      packing_(entry.pngPacking),
      levels_(shape_.levels()),
      file_(shape_, &format_) {
  blockCodecs();  // This reports a missing module before anything is baked.
}

void BlockMapEncoder::add(int level, ByteView rows) {
  // `pendingRgba` holds the level's rows that await compression, and `rowsDone` counts the
  // compressed rows of all its layers.
  Level& to = levels_[level];
  const TextureShape shape = shape_.atLevel(level);
  append(to.pendingRgba, toRgba(rows, shape.format, packing_));
  for (;;) {
    // No block spans two layers.
    const int wanted =
        std::min(kBlockRowsAtOnce * format_.side, shape.height - to.rowsDone % shape.height);
    if (to.pendingRgba.size() < std::size_t{4} * shape.width * wanted) return;
    compress(level, wanted);
  }
}

void BlockMapEncoder::compress(int level, int rows) {
  Level& from = levels_[level];
  const int width = shape_.atLevel(level).width;
  const std::size_t rowBytes = std::size_t{4} * width;
  // A strip is one compressed row of blocks.
  std::vector<Bytes> strips(format_.blocksIn(rows));
  // The tasks are isolated. Otherwise a thread that waits here could steal the task that adds this
  // map's next rows.
  runIsolated([&] {
    forEachRow(format_.blocksIn(rows), [&](int strip) {
      const int top = strip * format_.side;
      const std::size_t bytes = std::min(format_.side, rows - top) * rowBytes;
      strips[strip] = blockCodecs().encode(
          format_, ByteView(from.pendingRgba).subspan(top * rowBytes, bytes), width);
    });
  });
  for (const Bytes& strip : strips) file_.add(level, strip);
  from.pendingRgba.erase(from.pendingRgba.begin(),
                         from.pendingRgba.begin() + static_cast<std::ptrdiff_t>(rows * rowBytes));
  from.rowsDone += rows;
}

Texture decodeBlockMap(ByteView file, MapId id, FileFormat format, const TextureEntry& entry) {
  const BlockFormat& blocks = blockFormatOf(id, format);
  Texture texture = decodeKtx2(file, entry.shape, &blocks);
  for (int level = 0; level < entry.shape.levels(); ++level) {
    const TextureShape shape = entry.shape.atLevel(level);
    ByteReader layers(texture.levels[level]);
    Bytes texels;
    for (int layer = 0; layer < shape.layers; ++layer) {
      Bytes rgba =
          blockCodecs().decode(blocks, layers.take(blocks.bytesOf(shape.width, shape.height)),
                               shape.width, shape.height);
      if (blocks.model == BlockModel::bc5 && infoOf(id).mipRule == MipRule::normal)
        reconstructNormalZ(rgba);
      append(texels, fromRgba(std::move(rgba), shape.format, entry.pngPacking));
    }
    texture.levels[level] = std::move(texels);
  }
  return texture;
}

}  // namespace feltbake
