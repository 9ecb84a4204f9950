// Runs a whole bake, either into a folder or in memory.
#pragma once

#include <functional>
#include <set>

#include "format/bake_folder.hpp"
#include "job/inputs.hpp"

namespace feltbake {

struct BakeRequest {
  Config config;
  fs::path folder;
  std::set<FileFormat> formats = {FileFormat::ktx2, FileFormat::exr};
  int threads = 0;     ///< 0 means one thread per core.
  bool force = false;  ///< Whether to bake even the files that are up to date.
  /// The maps to write. The loft file is written only with the `loftCover` map; the strays file
  /// always is.
  std::set<MapId> maps = everyMap();
  /// The files that `config` was read from: first the one that the user named, then the ones that
  /// it extends.
  std::vector<fs::path> configFiles = {};
  /// Receives the progress, from 0 to 1. It may be called from any thread, but never concurrently.
  std::function<void(double fraction)> onProgress = [](double) {};
  /// Is called for each file that the model reader opened, or looked for and could not find.
  std::function<void(const fs::path&)> onModelFile = [](const fs::path&) {};
  /// Is called before waiting for another bake to release the folder.
  std::function<void()> onWait = [] {};
};

struct BakeResult {
  bool wasUpToDate = false;  ///< Whether the folder already held the requested bake.
  Manifest manifest;
  /// A stage here is one step of the bake, such as "surface" or "commit".
  std::map<std::string, double> stageSeconds;  ///< The time of each stage, by name.
  Names notes;                                 ///< Messages to show the user, even with --quiet.
  Names keptPaths = {};  ///< The files of the earlier bake that needed no change.
};

/// Bakes every requested file that is missing, damaged or out of date in the folder. Bad input is
/// refused before the folder is touched, and no failure harms the existing bake.
BakeResult runBake(const BakeRequest& request);

/// Bakes in memory, without writing any file. `onProgress` receives values from 0 to 1, and may
/// return false to cancel, which throws BakeCancelled. `modelFiles` receives the files that the
/// model reader opened, or looked for and could not find.
Bake bakeForPreview(const BakeInputs& inputs, const std::function<bool(double)>& onProgress,
                    std::vector<fs::path>& modelFiles);

}  // namespace feltbake
