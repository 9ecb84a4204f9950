// Tests writing and reading maps in the ASTC and BC block-compressed formats. The orm map packs
// occlusion, roughness and metalness, and napLayers is a texture array.
#include "format/block_map.hpp"

#include "format/compare.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns a texture of smooth gradients, which differ in every channel and layer.
Texture ramps(MapId id, int width, int height, int layers) {
  const PixelFormat format = infoOf(id).format;
  Texture texture{{format, width, height, layers}, {{}}};
  for (int layer = 0; layer < layers; ++layer) {
    FloatImage image(width, height, 4);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const float u = static_cast<float>(x) / static_cast<float>(width);
        const float v =
            static_cast<float>(y + layer * height) / static_cast<float>(height * layers);
        const float red = 0.3F + 0.4F * u;
        const float green = 0.7F - 0.4F * v;
        // This is the z that makes the texel a unit normal, as a normal map needs.
        const float outward =
            std::sqrt(1 - std::pow(2 * red - 1, 2.0F) - std::pow(2 * green - 1, 2.0F));
        image.at(x, y, 0) = red;
        image.at(x, y, 1) = green;
        image.at(x, y, 2) = id == MapId::orm ? 0 : 0.5F + 0.5F * outward;
        image.at(x, y, 3) = id == MapId::napLayers ? v : 1;
      }
    }
    append(texture.levels[0], encodeTexture(std::move(image), format).levels[0]);
  }
  buildMips(texture, MipRule::mean, Mapping::tile);
  return texture;
}

Bytes encode(const Texture& texture, MapId id, FileFormat format, const TextureEntry& entry,
             std::size_t rowsAtOnce) {
  BlockMapEncoder encoder(id, format, entry);
  for (int level = 0; level < texture.shape.levels(); ++level) {
    for (ByteReader rows(texture.levels[level]); rows.remaining() > 0;) {
      const std::size_t bytes = rowsAtOnce * texture.shape.atLevel(level).rowBytes();
      encoder.add(level, rows.take(std::min(bytes, rows.remaining())));
    }
  }
  Bytes file;
  encoder.finish([&](ByteView piece) { append(file, piece); });
  return file;
}

TEST_CASE(
    "a block-compressed map decodes accurately, and does not depend on how rows are batched") {
  const FileFormat format = GENERATE(FileFormat::astc, FileFormat::bc);
  const MapId id = GENERATE(MapId::albedo, MapId::microNormal, MapId::orm, MapId::roughness,
                            MapId::height, MapId::fiberDirection, MapId::napLayers);
  CAPTURE(nameOf(format), infoOf(id).name);
  // Neither side is a multiple of a block's size, so that partial blocks are tested.
  const Texture texture = ramps(id, 50, 109, id == MapId::napLayers ? 3 : 1);
  const bool isHalfFloat = infoOf(texture.shape.format).channelBytes == 2;
  // The packing stores half floats from -1 to 1 as normalised integers: value = scale * stored +
  // bias.
  const TextureEntry entry{
      texture.shape, isHalfFloat ? Packing{/*scale=*/2, /*bias=*/-1} : Packing{}, {}};

  const Bytes file = encode(texture, id, format, entry, /*rowsAtOnce=*/1);
  REQUIRE(file == encode(texture, id, format, entry, /*rowsAtOnce=*/1000));
  const Texture decoded = decodeBlockMap(file, id, format, entry);
  // `largest` is the largest difference between two texels.
  REQUIRE(compareMaps(texture, decoded).largest < 0.06);
  const int last = texture.shape.levels() - 1;
  REQUIRE(decodeTexture(decoded, last).values[0] ==
          Approx(decodeTexture(texture, last).values[0]).margin(0.02));

  const FileFormat other = format == FileFormat::bc ? FileFormat::astc : FileFormat::bc;
  REQUIRE(mentions(errorOf([&] { decodeBlockMap(file, id, other, entry); }), "vkFormat"));
}

}  // namespace
}  // namespace feltbake::test
