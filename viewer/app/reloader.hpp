#pragma once

#include "studio/renderer.hpp"
#include "system/os.hpp"

namespace feltbake {

/// Loads a bake again when its files change.
class Reloader {
 public:
  /// Starts watching the bake. Call this before the bake is first loaded, so that no change is
  /// missed. `finish` holds the "KEY=VALUE" changes to the felt's colour, wear, dirt and water,
  /// which are applied after each load.
  explicit Reloader(fs::path bake, Names finish = {});

  /// Checks the files, and should be called a few times a second. Once the files have changed and
  /// then stayed the same between two calls, this gives the renderer the new bake. The renderer
  /// keeps the old bake if the new one is invalid. Returns a message for the user, or an empty
  /// string if nothing happened.
  std::string poll(Renderer& renderer);

 private:
  /// Reads the manifest's list of files, and records their stamps (inode, size and change time) as
  /// the loaded ones.
  void listFilesToWatch();
  [[nodiscard]] std::vector<os::FileStamp> currentStamps() const;

  fs::path bake_;
  Names finish_;
  std::vector<fs::path> files_;
  std::vector<os::FileStamp> loadedStamps_;  ///< The files' stamps when the bake was last loaded.
  std::vector<os::FileStamp> polledStamps_;  ///< The files' stamps at the last poll().
};

}  // namespace feltbake
