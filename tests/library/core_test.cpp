// Tests feltbake/core.hpp, the public library that bakes in memory. `request.strands` asks for the
// strays as well as the maps, and a strip is a run of a map's rows.
#include "feltbake/core.hpp"

#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns a request that bakes quickly. `nap.strands` is the number of fibres in the nap's tile.
core::Request smallRequest() {
  core::Request request;
  request.config = R"({"resolution": 512, "nap": {"resolution": 32, "strands": 50}})";
  return request;
}

}  // namespace

TEST_CASE("the library gives the same texels, strays and material as a bake on disk") {
  const Bake& files = fullBake({"resolution=512", "nap.resolution=32", "nap.strands=50"});
  const core::Result result = core::bake(smallRequest()).value();
  for (const MapInfo& map : mapCatalog())
    CHECK((result.maps.at(std::string(map.name)).levels == loadTexture(files, map.id).levels));
  CHECK(result.strays.size() == files.manifest.strayCount);
  CHECK(result.strays.back().pointsMm == loadStrays(files).back().pointsMm);
  CHECK(result.material.at("heightRangeMm")[1] == files.manifest.material.heightRangeMm[1]);
}

TEST_CASE("streamed strips join up into the requested maps, and progress rises to 1") {
  core::Request request = smallRequest();
  request.maps = {"albedo", "napLayers"};
  request.strands = false;
  const core::Result whole = core::bake(request).value();
  std::map<std::string, Bytes> joined;
  std::vector<double> progressValues;
  bool areInOrder = true;
  request.onStrip = [&](const core::Strip& strip) {
    areInOrder =
        areInOrder && joined[strip.map].size() == strip.bytes / strip.rows * strip.firstRow;
    append(joined[strip.map], {strip.texels, strip.bytes});
  };
  request.onProgress = [&](double progress) {
    progressValues.push_back(progress);
    return true;
  };
  const core::Result streamed = core::bake(request).value();
  CHECK(areInOrder);
  CHECK(joined.size() == 2);
  CHECK(streamed.maps.empty());
  CHECK(streamed.strays.empty());
  for (const auto& [name, texels] : joined) CHECK((texels == whole.maps.at(name).levels[0]));
  REQUIRE(progressValues.size() > 4);
  CHECK(std::is_sorted(progressValues.begin(), progressValues.end()));
  CHECK(progressValues.back() == 1);
  CHECK_FALSE(streamed.material.contains("heightRangeMm"));
}

TEST_CASE("a cancelled bake stops early and returns no result") {
  core::Request request;
  double lastProgress = 0;
  request.onProgress = [&](double progress) {
    lastProgress = progress;
    return false;
  };
  CHECK_FALSE(core::bake(request).has_value());
  CHECK(lastProgress < 0.5);
}

TEST_CASE("the library downsamples a large image exactly as a bake on disk does") {
  constexpr int kWidth = 1500;
  constexpr int kHeight = 1100;
  // The white pixels form concentric rings, which get finer outward and so expose any difference in
  // filtering.
  const auto isSet = [](int x, int y) { return (x * x / 97 + y * y / 61) % 2 == 0; };
  const fs::path file = writePng(kWidth, kHeight, [&](int x, int y) {
    const std::uint8_t grey = isSet(x, y) ? 255 : 0;
    return std::array<std::uint8_t, 4>{grey, grey, grey, 255};
  });
  core::Request request;
  request.config = R"({"resolution": 128, "felt": {"colorImage": "rings"}})";
  request.maps = {"albedo"};
  core::Image& image = request.images["rings"] = {kWidth, kHeight, {}};
  for (int i = 0; i < kWidth * kHeight; ++i) {
    const float grey = isSet(i % kWidth, i / kWidth) ? 1 : 0;
    image.rgba.insert(image.rgba.end(), {grey, grey, grey, 1});
  }
  const Bake& baked = mapsBake({"resolution=128", "felt.colorImage=" + file.string()});
  const bool isSame = core::bake(request).value().maps.at("albedo").levels[0] ==
                      loadTexture(baked, MapId::albedo).levels[0];
  CHECK(isSame);
}

TEST_CASE("the library takes images from memory, and refuses missing or malformed inputs") {
  core::Request request;
  request.config = R"({"resolution": 8, "felt": {"colorImage": "red", "mottle": 0}})";
  request.maps = {"albedo"};
  // The config names an image, "red", that the request does not hold yet.
  CHECK_THROWS_AS(core::bake(request), core::Error);
  // An image is a width, a height and RGBA floats. This one has too few floats.
  request.images["red"] = {2, 2, {1, 0, 0, 1}};
  CHECK_THROWS_WITH(core::bake(request),
                    "red: it is 2x2 with 4 floats; it needs 1 to 32768 pixels a side, of 4 floats");
  request.images["red"] = {1, 1, {1, 0, 0, 1}};
  const Bytes albedo = core::bake(request).value().maps.at("albedo").levels.back();
  CHECK(albedo[0] > 2 * albedo[1]);
  // The library opens no files, so it must refuse to extend one, even one that exists.
  request.config = fmt::format(R"({{"extends": "{}/compat/v1/config.json"}})", FELTBAKE_TESTS_DIR);
  CHECK_THROWS_AS(core::bake(request), core::Error);
}

}  // namespace feltbake::test
