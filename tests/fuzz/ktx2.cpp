// Fuzzes the KTX2 decoder.
#include "format/ktx2.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  // The expected shape normally comes from a manifest. Here it is read from the header, so that
  // inputs pass that check.
  ByteReader reader(input);
  // A 12-byte identifier is followed by vkFormat, typeSize, width, height, depth and layerCount.
  reader.take(12);
  const auto header = reader.read<std::array<std::uint32_t, 6>>();
  const auto bounded = [](std::uint32_t value, std::uint32_t maxValue) {
    return static_cast<int>(std::clamp(value, 1U, maxValue));
  };
  TextureShape shape{PixelFormat::r8, bounded(header[2], 512), bounded(header[3], 512),
                     bounded(header[5], 8)};
  for (const FormatInfo& format : pixelFormats()) {
    if (format.vkFormat == header[0]) shape.format = format.format;
  }
  const Texture texture = decodeKtx2(input, shape);
  require(decodeTexture(texture, shape.levels() - 1, shape.layers - 1).pixels() == 1);
  require(texture.levels[0].size() == shape.bytes());
}
