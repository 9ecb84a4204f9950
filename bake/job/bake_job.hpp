#pragma once

#include <functional>

#include "asset/bake_folder.hpp"
#include "config/config.hpp"

namespace feltbake {

struct BakeRequest {
  Config config;
  fs::path folder;
  Names formats = {"ktx2", "exr"};
  int threads = 0;  ///< 0 for one a core
  bool force = false;
  /// From 0 to 1. Called from any thread, but one at a time.
  std::function<void(double share)> onProgress = [](double) {};
  std::function<void()> onWait = [] {};  ///< another bake holds the folder
};

struct BakeResult {
  bool wasUpToDate = false;
  Manifest manifest;
  std::map<std::string, double> stageSeconds;
};

/// Bakes, unless the folder already holds this very bake, intact. Bad input is refused before the
/// folder is touched, and no failure harms the bake that was there.
BakeResult runBake(const BakeRequest& request);

}  // namespace feltbake
