// Tests loading the images of decals and of environment maps. Here a print is one copy of a decal
// on the felt.
#include "artwork/pictures.hpp"

#include "feltbake/core.hpp"
#include "images/user_image.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns a source of white images that records the width of each request in `widths`.
ImageSource countingSource(std::vector<int>& widths) {
  return [&widths](const ImagePath&, ImageUse, int width) {
    widths.push_back(width);
    FloatImage image(600, 300, 4);
    std::fill(image.values.begin(), image.values.end(), 1.0F);
    return image;
  };
}

/// Returns a PNG of an environment map, which is black wherever `isLit` is false.
Bytes skyFile(int width, int height, const std::function<bool(int, int)>& isLit) {
  return readFile(writePng(width, height,
                           [&](int x, int y) {
                             const auto level =
                                 static_cast<std::uint8_t>(isLit(x, y) ? 100 + x + y : 0);
                             return std::array<std::uint8_t, 4>{level, level, level, 255};
                           }),
                  1 << 20);
}

}  // namespace

TEST_CASE("an image is decoded once, at the size that its largest print needs") {
  Config config;
  // All 64 decals use one image, whose path is "logo".
  config.decals.assign(64, {{"logo"}});
  config.decals[7].widthMm = 40;  // This print is 390 texels wide.
  const auto surface = makeSurface(config);
  std::vector<int> widths;
  ImageSource source = countingSource(widths);
  source.cache = std::make_shared<ImageCache>();
  const ArtworkImages pictures = loadArtworkImages(config, *surface, source);
  CHECK(widths == std::vector{512});
  CHECK(pictures.decals.front() == pictures.decals.back());
  CHECK(pictures.decals[0]->front().width == 512);
  CHECK(pictures.decals[0]->front().height == 256);

  // Moving a decal reuses its cached image.
  config.decals[0].xMm = 5;
  CHECK(loadArtworkImages(config, *surface, source).decals[0] == pictures.decals[0]);
  // Trimming the margins and keying out a colour each change the pixels, but one more decode serves
  // both.
  config.decals[0].trim = true;
  config.decals[1].keyColor = {0, 0, 0};
  loadArtworkImages(config, *surface, source);
  CHECK(widths.size() == 2);
}

TEST_CASE("the library refuses a text decal with an error that mentions text") {
  core::Request request;
  request.config = R"({"resolution": 8, "decals": [{"text": "Ace"}]})";
  CHECK_THROWS_AS(core::bake(request), core::Error);
  Config config;
  config.decals.emplace_back().text = "Ace";
  CHECK(mentions(errorOf([&] { loadArtworkImages(config, *makeSurface(config), {}); }), "text"));
}

TEST_CASE("the library prints builtin:dot without being given an image") {
  core::Request request;
  request.config = R"({"mapping": "tile", "resolution": 16, "tile": {"sizeMm": 40},
                       "felt": {"color": "white"}, "decals": [{"image": "builtin:dot", "widthMm": 40}]})";
  request.maps = {"albedo"};
  request.strands = false;
  const Bytes texels = core::bake(request).value_or(core::Result{}).maps.at("albedo").levels.at(0);
  // This is the byte offset of texel (8, 8) in the 16x16 RGBA map, which is inside the black dot.
  constexpr std::size_t kMiddle = std::size_t{4} * (8 * 16 + 8);
  CHECK(texels.at(kMiddle) < 40);
  CHECK(texels.at(0) > 200);
}

TEST_CASE("cube map strips and crosses are refused as environment maps") {
  const auto errorFor = [](const Bytes& file) { return errorOf([&] { decodeEnvironment(file); }); };
  const auto all = [](int, int) { return true; };
  CHECK(mentions(errorFor(skyFile(16, 96, all)), "cube map, as a strip"));
  CHECK(mentions(errorFor(skyFile(96, 16, all)), "cube map, as a strip"));
  // A cube map's cross lights only the second row and the second column of its 16-pixel faces.
  const auto cross = [](int x, int y) { return x / 16 == 1 || y / 16 == 1; };
  CHECK(mentions(errorFor(skyFile(64, 48, cross)), "cube map, as a cross"));
  CHECK(mentions(errorFor(skyFile(48, 64, cross)), "cube map, as a cross"));
  // A cross needs both the black corners and the proportions, so these two images are accepted.
  CHECK(decodeEnvironment(skyFile(64, 48, all)).width == 64);
  CHECK(decodeEnvironment(skyFile(64, 32, cross)).height == 32);
}

}  // namespace feltbake::test
