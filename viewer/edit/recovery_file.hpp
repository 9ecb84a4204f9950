#pragma once

#include <vector>

#include "system/files.hpp"

namespace feltbake {

/// Keeps a copy of a config with its unsaved edits, so that they survive a crash. The copy of
/// "my.json" is "my.unsaved.json". It goes in the config's folder, so that relative paths still
/// work, or in the user's state folder if the config's folder cannot be written.
class RecoveryFile {
 public:
  explicit RecoveryFile(const fs::path& config);

  /// Returns the path of this run's copy, or an empty path if there is none.
  [[nodiscard]] const fs::path& path() const { return path_; }
  /// Returns the path of a copy that another run left behind, or an empty path. This class never
  /// changes such a file.
  [[nodiscard]] fs::path findFromEarlierRun() const;

  void write(const std::string& text);
  void remove();

 private:
  /// These are the config's file name in each usable folder, in order of preference.
  std::vector<fs::path> basePaths_;
  fs::path path_;
  std::string text_;  ///< The text that was last written.
};

}  // namespace feltbake
