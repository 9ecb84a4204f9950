// Tests the files of a bake: its textures, its manifest, and its strand file, which holds single
// fibres as polylines.
#include "base/random.hpp"
#include "format/ktx2.hpp"
#include "format/map_image.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

Texture randomTexture(Random& random) {
  const PixelFormat format = pixelFormats()[random.bits() % pixelFormats().size()].format;
  const auto upTo = [&](int maxValue) { return 1 + static_cast<int>(random.bits() % maxValue); };
  const TextureShape shape{format, upTo(70), upTo(70), upTo(3)};
  FloatImage image(shape.width, shape.height * shape.layers, infoOf(format).channels);
  for (float& value : image.values) value = static_cast<float>(random.uniform(-1, 1));
  Texture texture = encodeTexture(image, format);
  texture.shape = shape;
  buildMips(texture, MipRule::mean, Mapping::tile);
  return texture;
}

/// Returns the error from parsing a valid manifest after `from` is replaced with `to`.
std::string manifestErrorWith(const std::string& from, const std::string& to) {
  std::string text = formatManifest(mapsBake({"resolution=16"}).manifest);
  text.replace(text.find(from), from.size(), to);
  return errorOf([&] { parseManifest(asBytes(text)); });
}

}  // namespace

TEST_CASE(
    "random textures round-trip exactly through KTX2 and EXR, and within rounding through PNG") {
  Random random(/*seed=*/3, /*stream=*/0);
  for (int i = 0; i < 40; ++i) {
    const Texture texture = randomTexture(random);
    CAPTURE(i, infoOf(texture.shape.format).name);
    REQUIRE((decodeKtx2(encodeKtx2(texture), texture.shape).levels == texture.levels));

    const bool isHalfFloat = infoOf(texture.shape.format).channelBytes == 2;
    // The packing stores half floats from -1 to 1 in a PNG's integers: value = scale * stored +
    // bias.
    const TextureEntry entry{
        texture.shape, isHalfFloat ? Packing{/*scale=*/2, /*bias=*/-1} : Packing{}, {}};
    for (const FileFormat format : {FileFormat::exr, FileFormat::png}) {
      Bytes file;
      MapImageEncoder encoder(format, entry, [&](std::uint64_t offset, ByteView bytes) {
        file.resize(std::max(file.size(), offset + bytes.size()));
        std::copy(bytes.begin(), bytes.end(), file.data() + offset);
      });
      encoder.addRows(texture.levels[0]);
      encoder.finish();
      const FloatImage decoded = decodeTexture(decodeMapImage(file, format, entry));
      const FloatImage original = decodeTexture(texture);
      float worst = 0;
      for (std::size_t k = 0; k < decoded.values.size(); ++k)
        worst = std::max(worst, std::abs(decoded.values[k] - original.values[k]));
      REQUIRE(worst <= (isHalfFloat && format == FileFormat::png ? 4e-5 : 0));
    }
  }
}

TEST_CASE("a KTX2 file that is cut off, damaged or of another shape is refused") {
  Random random(/*seed=*/4, /*stream=*/0);
  const Texture texture = randomTexture(random);
  Bytes file = encodeKtx2(texture);
  for (std::size_t size = 0; size < file.size(); size += 1 + size / 20) {
    REQUIRE(mentions(errorOf([&] { decodeKtx2(ByteView(file).first(size), texture.shape); }),
                     "cut off"));
  }
  TextureShape wider = texture.shape;
  ++wider.width;
  CHECK(mentions(errorOf([&] { decodeKtx2(file, wider); }), "width"));
  file.back() ^= 1;
  CHECK(mentions(errorOf([&] { decodeKtx2(file, texture.shape); }), "damaged"));
}

TEST_CASE("a strand file round-trips exactly, and a damaged one is refused") {
  // The fields are the kind, the width in millimetres, the colour and the points.
  std::vector<Strand> strands = {
      {StrandKind::loop, 0.03F, {0.1F, 0.2F, 0.3F}, {{1, 2, 3}, {4, 5, 6}}}};
  Bytes file = encodeStrands(strands);
  CHECK((decodeStrands(file) == strands));
  for (std::size_t size = 0; size < file.size(); ++size) {
    REQUIRE(mentions(errorOf([&] { decodeStrands(ByteView(file).first(size)); }), "cut off"));
  }
  file.push_back(0);
  CHECK(mentions(errorOf([&] { decodeStrands(file); }), "follow its end"));
  strands[0].pointsMm[1][0] = NAN;
  CHECK(mentions(errorOf([&] { decodeStrands(encodeStrands(strands)); }), "nan"));
}

TEST_CASE("parsing and formatting a manifest gives the same text") {
  const Bake& bake = mapsBake({"resolution=16"});
  CHECK(formatManifest(bake.manifest) == asText(readFile(bake.folder / kManifestName, 1 << 20)));
}

TEST_CASE("an invalid manifest is refused with the field's name") {
  CHECK(mentions(manifestErrorWith("\"formatVersion\": 1", "\"formatVersion\": 2"), "newer"));
  CHECK(mentions(manifestErrorWith("\"width\": 16", "\"width\": 1e9"), "textures.seamMask.width"));
  CHECK(mentions(manifestErrorWith("\"height\": 8", "\"height\": 9"), "textures.seamMask.height"));
  // Any required field of the material would do in place of napSink.
  CHECK(mentions(manifestErrorWith("\"napSink\"", "\"other\""), "material.napSink is missing"));
  CHECK(mentions(manifestErrorWith("albedo.ktx2", "height.ktx2"), "listed twice"));
  for (const char* path : {"../a.ktx2", "/etc/a.ktx2", "b/../../a", "c:a", "..\\\\a"}) {
    CHECK(mentions(manifestErrorWith("albedo.ktx2", path), "inside the bake's folder"));
  }
}

}  // namespace feltbake::test
