// Tests that an incremental bake reuses the files that it can, and gives the same bytes as a fresh
// bake.
// A Parameter describes one config key, and points to its value.
#include <nlohmann/json.hpp>

#include "baker/memory_bake.hpp"
#include "base/random.hpp"
#include "config/describe.hpp"
#include "config/parameters.hpp"
#include "job/bake_job.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

Config tinyConfig(Names settings) {
  settings.insert(settings.end(),
                  {"resolution=32", "nap.resolution=16", "nap.strands=50", "nap.cones.perCm2=9",
                   "loft.perCm2=2", "strays.fuzz=20", "strays.loops=20", "strays.crossing=20"});
  return configWith(settings);
}

/// These settings switch on every part of the finish, so that changing any of its keys has an
/// effect.
const Names kPrintedAndWorn = {"wear.amount=0.4",
                               "wear.dust=0.2",
                               "wet.amount=0.2",
                               "felt.backColor=red",
                               "decals.0.image=builtin:dot",
                               "decals.0.blend=dye",
                               "decals.0.color=blue",
                               "decals.0.widthMm=50"};

/// Changes a numeric or colour parameter to another valid value. Returns false for other kinds.
bool perturb(const Parameter& parameter, Random& random) {
  const Json value = valueOf(parameter);
  if (parameter.isColor()) return assignValue(parameter, {random.uniform(), 0.5, 0.25});
  // Such a parameter is a map's width in texels, which must be even.
  if (parameter.isTextureWidth) return assignValue(parameter, value == 20 ? 24 : 20);
  if (!value.is_number()) return false;
  if (value.is_number_integer()) return assignValue(parameter, value.get<int>() % 60 + 2);
  const double step = random.uniform(0.02, 0.08) * std::max(std::abs(value.get<double>()), 1.0);
  return assignValue(parameter, value.get<double>() + step) ||
         assignValue(parameter, value.get<double>() - step);
}

Bake inMemory(const Config& config) {
  std::vector<fs::path> modelFiles;
  return bakeForPreview(
      readInputs(config), [](double) { return true; }, modelFiles);
}

/// The content that the tests write over a baked file, to simulate a user's edit.
constexpr std::string_view kUserEdit = "painted over";

/// Bakes `request` incrementally in its folder, and checks the result against a fresh bake in
/// another.
BakeResult checkAgainstFresh(BakeRequest request) {
  BakeResult result = runBake(request);
  const fs::path folder = std::exchange(request.folder, scratchFolder());
  runBake(request);
  // An edited file belongs to the user and is kept beside the bake, so remove it before comparing.
  for (const auto& [name, hash] : hashesIn(folder)) {
    if (hash == sha256(asBytes(kUserEdit))) fs::remove(folder / name);
  }
  CHECK(hashesIn(folder) == hashesIn(request.folder));
  return result;
}

}  // namespace

TEST_CASE("changing a key alters only the parts of the bake that partsChanged() reports") {
  Random random(/*seed=*/1, /*stream=*/0);
  for (const Names& settings : {kPrintedAndWorn, Names{"extends=plush", "tile.sizeMm=30"}}) {
    Config base = tinyConfig(settings);
    const std::shared_ptr<const MemoryBake> before = inMemory(base).inMemory;
    int partialChanges = 0;
    for (std::size_t i = 0; i < parametersOf(base).size(); ++i) {
      Config config = base;
      const Parameter parameter = parametersOf(config)[i];
      if (!perturb(parameter, random)) continue;
      const BakeParts changed = partsChanged(formatConfig(base), config);
      if (changed.maps == everyMap()) continue;
      ++partialChanges;
      const std::shared_ptr<const MemoryBake> after = inMemory(config).inMemory;
      CAPTURE(settings, parameter.key);
      for (const MapInfo& map : mapCatalog()) {
        const bool isSame = after->textures.at(map.id).levels == before->textures.at(map.id).levels;
        CAPTURE(map.name);
        if (!changed.maps.contains(map.id)) CHECK(isSame);
      }
      // `hasFibres` says whether the loft and the strays are among the parts that changed.
      if (!changed.hasFibres) {
        CHECK((after->loft == before->loft));
        CHECK((after->strays == before->strays));
      }
    }
    CHECK(partialChanges > 50);
  }
}

TEST_CASE("a rebake has the same bytes as a fresh bake after random changes") {
  Random random(/*seed=*/2, /*stream=*/0);
  BakeRequest request{tinyConfig(kPrintedAndWorn), scratchFolder()};
  const std::vector<Parameter> parameters = parametersOf(request.config);
  const auto oneIn = [&](std::uint64_t count) { return random.bits() % count == 0; };
  // This counts the files that were reused, which shows that the bakes really were incremental.
  std::size_t kept = 0;
  for (int round = 0; round < 50; ++round) {
    Names keys;
    while (keys.empty() || oneIn(3)) {
      const Parameter& parameter = parameters[random.bits() % parameters.size()];
      if (perturb(parameter, random)) keys.push_back(parameter.key);
    }
    if (oneIn(4)) request.config.decals[0].xMm += 3;
    if (oneIn(3)) {
      request.formats = {oneIn(2) ? FileFormat::ktx2 : FileFormat::png};
      if (oneIn(2)) request.formats.insert(FileFormat::ktx2);
      request.maps = everyMap();
      if (oneIn(2))
        std::erase_if(request.maps, [&](MapId id) { return id != MapId::orm && oneIn(2); });
    }
    CAPTURE(round, keys);
    const BakeResult result = checkAgainstFresh(request);
    kept += result.keptPaths.size();
    const std::vector<FileEntry> files = listFiles(result.manifest);
    if (oneIn(3))
      writeFile(request.folder / files[random.bits() % files.size()].path, asBytes(kUserEdit));
  }
  CHECK(kept > 100);
}

TEST_CASE("a new colour bakes only the albedo and the fibres again") {
  BakeRequest request{tinyConfig({}), scratchFolder(), {FileFormat::ktx2}};
  runBake(request);
  request.config.felt.color = {1, 0, 0};
  const BakeResult result = checkAgainstFresh(request);
  Names baked;
  for (const FileEntry& file : listFiles(result.manifest)) {
    if (!contains(result.keptPaths, file.path)) baked.push_back(file.path);
  }
  CHECK(baked == Names{"albedo.ktx2", "strays.bin", "loft.bin"});
  request.config.felt.color = {0, 1, 0};
  request.force = true;
  CHECK(runBake(request).keptPaths.empty());
}

TEST_CASE("a rebake is correct when decals are added or removed, or share the felt's image") {
  const fs::path image = writePng(1200, 600, [](int x, int y) {
    return std::array<std::uint8_t, 4>{static_cast<std::uint8_t>(x * y), 0, 0, 255};
  });
  const std::string decal = "decals.0.image=" + image.string();
  // Here the dye is the felt's own colour, from the same image as the decal.
  const std::string dye = "felt.colorImage=" + image.string();
  BakeRequest request{{}, scratchFolder(), {FileFormat::ktx2}};
  for (const Names& settings :
       std::vector<Names>{{}, {decal}, {}, {dye}, {dye, decal, "decals.0.widthMm=500"}, {dye}}) {
    CAPTURE(settings);
    request.config = tinyConfig(settings);
    request.config.resolution = 256;
    checkAgainstFresh(request);
  }
}

TEST_CASE("a model's rebake matches a fresh bake when its height needs a wide packing range") {
  BakeRequest request{tinyConfig({"extends=toy", "nap.style=cones", "nap.heightMm=10",
                                  "nap.cones.leanDeg=0", "wear.amount=0.4"}),
                      scratchFolder(),
                      {FileFormat::png}};
  request.config.resolution = 128;
  request.config.nap.heightMm = 14;
  // The packing's scale is the range of heights, in millimetres, that the PNG's values span.
  CHECK(runBake(request).manifest.textures.at(MapId::height).pngPacking.scale > 16);
  request.config.felt.color = {1, 0, 0};
  request.formats.insert(FileFormat::ktx2);
  CHECK(contains(checkAgainstFresh(request).keptPaths, "height.png"));
  request.config.wear.amount = 0.6;
  CHECK(contains(checkAgainstFresh(request).keptPaths, "microNormal.png"));
}

}  // namespace feltbake::test
