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
  int threads = 0;  ///< 0 for one a core
  bool force = false;
  /// The loft comes with `loftCover`, and the strays always.
  std::set<MapId> maps = everyMap();
  /// That `config` was read from: the one that the user named, and then those that it extends.
  std::vector<fs::path> configFiles = {};
  /// From 0 to 1. Called from any thread, but one at a time.
  std::function<void(double share)> onProgress = [](double) {};
  /// Hears of each file that a model brought in, or named and could not find.
  std::function<void(const fs::path&)> onModelFile = [](const fs::path&) {};
  std::function<void()> onWait = [] {};  ///< another bake holds the folder
};

struct BakeResult {
  bool wasUpToDate = false;
  Manifest manifest;
  std::map<std::string, double> stageSeconds;
  Names notes;           ///< what the user should be told, even when quiet
  Names keptPaths = {};  ///< files of the earlier bake that needed no change
};

/// Bakes whatever the folder does not already hold, intact. Bad input is refused before the folder
/// is touched, and no failure harms the bake that was there.
BakeResult runBake(const BakeRequest& request);

/// A bake that never touches the disk. `onProgress` gets 0 to 1, and returns false to cancel, which
/// throws BakeCancelled. `modelFiles` gets those that a model brought in, or named and could not
/// find.
Bake bakeToDraw(const BakeInputs& inputs, const std::function<bool(double)>& onProgress,
                std::vector<fs::path>& modelFiles);

}  // namespace feltbake
