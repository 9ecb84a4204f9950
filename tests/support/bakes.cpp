#include "support/bakes.hpp"

#include "system/os.hpp"

#include "config/load.hpp"
#include "images/image_io.hpp"
#include "job/bake_job.hpp"

namespace feltbake::test {

fs::path scratchFolder() {
  struct Root {
    fs::path path = fs::temp_directory_path() / fmt::format("feltbake-tests-{}", os::processId());
    int count = 0;
    ~Root() {
      std::error_code ignored;
      fs::remove_all(path, ignored);
    }
  };
  static Root root;
  fs::path folder = root.path / std::to_string(root.count++);
  makeFolders(folder);
  return folder;
}

std::map<std::string, std::string> hashesIn(const fs::path& folder) {
  std::map<std::string, std::string> hashes;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    hashes[entry.path().filename().string()] = sha256OfFile(entry.path());
  return hashes;
}

Config configWith(const Names& settings) {
  ConfigBuilder builder(diskFiles());
  for (const std::string& setting : settings) builder.applySetting(setting);
  return builder.build();
}

const Bake& fullBake(const Names& settings) {
  static std::map<Names, Bake> bakes;
  if (!bakes.contains(settings)) {
    const BakeRequest request{configWith(settings), scratchFolder(), {FileFormat::ktx2}};
    runBake(request);
    bakes.emplace(settings, openBake(request.folder));
  }
  return bakes.at(settings);
}

const Bake& mapsBake(Names settings) {
  // The `strays` keys are numbers of fibres. These settings come first, so the caller's override
  // them.
  settings.insert(settings.begin(), {"nap.resolution=16", "nap.strands=20", "loft.perCm2=1",
                                     "strays.fuzz=20", "strays.loops=20", "strays.crossing=20"});
  return fullBake(settings);
}

FloatImage loadMap(const Bake& bake, MapId id, int level, int layer) {
  return decodeTexture(loadTexture(bake, id), level, layer);
}

fs::path writePng(int width, int height,
                  const std::function<std::array<std::uint8_t, 4>(int, int)>& pixel) {
  Bytes samples;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) appendValue(samples, pixel(x, y));
  }
  fs::path path = scratchFolder() / "image.png";
  writeFile(path, encodeImage("png", {width, height, 4}, samples.data()));
  return path;
}

std::string errorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace feltbake::test
