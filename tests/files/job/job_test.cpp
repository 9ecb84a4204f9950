// Tests runBake(), which bakes a config into a folder.
#include "base/instruction_sets.hpp"
#include "base/random.hpp"
#include "config/load.hpp"
#include "config/parameters.hpp"
#include "format/compare.hpp"
#include "job/bake_job.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// These settings make a bake quick, with small maps and few fibres of each kind.
const Names kSmall = {"resolution=32",  "nap.resolution=16", "nap.strands=50",    "loft.perCm2=2",
                      "strays.fuzz=20", "strays.loops=20",   "strays.crossing=20"};

BakeRequest smallRequest(const Names& more = {}) {
  Names settings = kSmall;
  settings.insert(settings.end(), more.begin(), more.end());
  return {configWith(settings), scratchFolder()};
}

}  // namespace

TEST_CASE("the bytes are the same on any number of threads and any instruction set") {
  // The maps' widths below are not powers of two, so that the SIMD loops end in partial vectors.
  for (const char* mapping : {"mapping=equirect", "mapping=octahedral", "mapping=tile"}) {
    BakeRequest request =
        smallRequest({"extends=logo", mapping, "resolution=70", "maps.albedo.resolution=420",
                      "wear.amount=0.8", "wet.amount=0.4"});
    request.formats = {FileFormat::ktx2, FileFormat::exr, FileFormat::png};
    runBake(request);
    const auto expected = hashesIn(request.folder);
    int round = 0;
    for (const std::string& name : instructionSets()) {
      useInstructionSet(name);
      request.threads = std::array{1, 2, 7}[round++ % 3];
      request.folder = scratchFolder();
      runBake(request);
      CAPTURE(mapping, name, request.threads);
      CHECK(hashesIn(request.folder) == expected);
    }
    useInstructionSet(instructionSets().front());
  }
}

TEST_CASE("baking from a manifest gives the same files, even if the source images are deleted") {
  const fs::path image = writePng(4, 4, [](int x, int) {
    return std::array<std::uint8_t, 4>{static_cast<std::uint8_t>(60 * x), 0, 0, 255};
  });
  const BakeRequest first =
      smallRequest({"decals.0.image=" + image.string(), "felt.color=[0.1,0.2,0.3]"});
  runBake(first);
  fs::remove(image);
  ConfigBuilder builder(diskFiles());
  builder.applyFile(first.folder / kManifestName);
  const BakeRequest second{builder.build(), scratchFolder()};
  runBake(second);
  CHECK(hashesIn(second.folder) == hashesIn(first.folder));
}

TEST_CASE("configs with values at the ends of their ranges give valid bakes") {
  Random random(/*seed=*/10, /*stream=*/0);
  int baked = 0;
  for (int round = 0; round < 24; ++round) {
    BakeRequest request = smallRequest({"nap.tileMm=8"});
    // The rounds cycle through equirect, octahedral and tile.
    request.config.mapping = static_cast<Mapping>(round % 3);
    request.config.nap.style = round % 4 == 0 ? NapStyle::cones : NapStyle::felt;
    for (const Parameter& parameter : parametersOf(request.config)) {
      double* const* value = std::get_if<double*>(&parameter.value);
      if (value == nullptr || parameter.key == "nap.tileMm" || random.uniform() < 0.6) continue;
      **value = random.uniform() < 0.5 ? parameter.low : parameter.high;
    }
    const std::string error = errorOf([&] { runBake(request); });
    // Some combinations give an impossible seam, which is correctly refused.
    if (error.starts_with("with seam.")) continue;
    CAPTURE(round);
    REQUIRE(error == "no error");
    REQUIRE(verifyBake(openBake(request.folder)).empty());
    ++baked;
  }
  CHECK(baked >= 12);
}

TEST_CASE("a bake runs again only when its config, formats or files have changed") {
  BakeRequest request = smallRequest();
  CHECK_FALSE(runBake(request).wasUpToDate);
  const auto expected = hashesIn(request.folder);
  CHECK(runBake(request).wasUpToDate);
  for (const char* name : {"albedo.exr", "strays.bin", "manifest.json"}) {
    fs::resize_file(request.folder / name, 100);
    CHECK_FALSE(runBake(request).wasUpToDate);
    fs::remove(request.folder / name);
    CHECK_FALSE(runBake(request).wasUpToDate);
    CHECK(hashesIn(request.folder) == expected);
  }
  request.config.seed = 2;
  CHECK_FALSE(runBake(request).wasUpToDate);
  request.formats = {FileFormat::ktx2};
  CHECK_FALSE(runBake(request).wasUpToDate);
}

TEST_CASE("a bake removes its own stale files and no others") {
  BakeRequest request = smallRequest();
  runBake(request);
  // The user adds one file and edits another. The next bake writes no EXR, but must keep both.
  writeFile(request.folder / "notes.exr", asBytes("mine"));
  writeFile(request.folder / "height.exr", asBytes("edited"));
  request.formats = {FileFormat::ktx2};
  runBake(request);
  CHECK_FALSE(fs::exists(request.folder / "albedo.exr"));
  CHECK(fs::exists(request.folder / "notes.exr"));
  CHECK(fs::exists(request.folder / "height.exr"));
}

TEST_CASE("a bake refuses to overwrite a file that it did not write") {
  for (const char* name : {"manifest.json", "albedo.ktx2"}) {
    const BakeRequest request = smallRequest();
    // The content stands for another program's file that happens to have the same name.
    writeFile(request.folder / name, asBytes(R"({"name": "my web app"})"));
    const auto before = hashesIn(request.folder);
    CHECK(mentions(errorOf([&] { runBake(request); }), name));
    CHECK(hashesIn(request.folder) == before);
  }
}

TEST_CASE("a version 1 bake still verifies, and its config still bakes the same seam") {
  const fs::path releasedFolder = fs::path(FELTBAKE_TESTS_DIR) / "compat/v1";
  const Bake bake = openBake(releasedFolder / "bake");
  CHECK(verifyBake(bake).empty());
  CHECK(bake.manifest.material.radiusMm == 33.4F);
  CHECK(loadStrays(bake).size() > 10);
  // This direction is 0.501629 radians from the default seam, on a ball of radius 33.4 mm.
  CHECK(loadMap(bake, MapId::seamDistance)
            .sample(Mapping::equirect, uvOf(Mapping::equirect, {1, 2, 3}))[0] ==
        Approx(0.501629 * 33.4).margin(0.5));
  for (const char* name : {"config.json", "bake/manifest.json"}) {
    ConfigBuilder builder(diskFiles());
    builder.applyFile(releasedFolder / name);
    const BakeRequest request{builder.build(), scratchFolder()};
    runBake(request);
    CHECK(compareMaps(loadTexture(openBake(request.folder), MapId::seamDistance),
                      loadTexture(bake, MapId::seamDistance))
              .largest < 0.02);
  }
}

}  // namespace feltbake::test
