#pragma once

#include <vector>

#include "system/files.hpp"

namespace feltbake {

/// A copy of a config with its unsaved edits, which outlives a crash: "my.unsaved.json", beside
/// "my.json" so that its paths hold, or else in the user's state folder.
class RecoveryFile {
 public:
  explicit RecoveryFile(const fs::path& config);

  /// Empty while there is none.
  [[nodiscard]] const fs::path& path() const { return path_; }
  /// One that another run has left, which is never changed; empty if there is none.
  [[nodiscard]] fs::path findEarlier() const;

  void write(const std::string& text);
  void remove();

 private:
  std::vector<fs::path> places_;  ///< the config's name in each folder that may be used
  fs::path path_;
  std::string text_;
};

}  // namespace feltbake
