#pragma once

#include "studio/renderer.hpp"
#include "system/file_watch.hpp"

namespace feltbake {

/// Loads a bake again when its files change.
class Reloader {
 public:
  /// Before the bake is first loaded, so that no change is missed. `finish` is as for
  /// loadWithFinish().
  explicit Reloader(fs::path bake, Names finish = {});

  /// Call it a few times a second. Once the files have changed and then held still between two
  /// calls, it gives the renderer the new bake, or leaves it the old if the new is broken. Returns
  /// what to tell the user; empty if nothing happened.
  std::string poll(Renderer& renderer);

 private:
  void listFilesToWatch();
  [[nodiscard]] std::vector<FileStamp> stamps() const;

  fs::path bake_;
  Names finish_;
  std::vector<fs::path> files_;
  std::vector<FileStamp> loaded_;
  std::vector<FileStamp> lastSeen_;
};

}  // namespace feltbake
