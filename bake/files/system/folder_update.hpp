#pragma once

#include <map>

#include "base/text.hpp"
#include "system/folder_lock.hpp"

namespace feltbake {

/// The name of the staging folder, which is created inside the folder that is being updated.
inline constexpr std::string_view kUpdateStagingName = ".feltbake-update";

/// Changes many files of a folder atomically. Whenever the process dies, a reader sees either all
/// the old files or all the new ones. The folder's other contents are not touched.
///
/// 1. A staging folder is created. It contains `new`, with the new files; `old`, with hard links to
///    the existing files; and a symbolic link `current`, which points to `old`.
/// 2. Each name becomes an interim symbolic link through `current`. A reader sees no change.
/// 3. One rename points `current` at `new`.
/// 4. The interim links are replaced by the files that they resolve to. If the process is killed,
///    the next update performs this step.
///
/// On a file system without symbolic links, `new` is renamed to `current` and copied out file by
/// file. A killed process then leaves a mixture of old and new files until the next update.
class FolderUpdate {
 public:
  /// Creates and locks the folder, and cleans up after any update that was killed. Calls `onWait`
  /// first if another process has the lock.
  FolderUpdate(fs::path folder, const std::function<void()>& onWait);

  /// Writes and removes the given files, whose names are relative to the folder. A symbolic link is
  /// followed, and a replaced file keeps its permissions.
  void commit(const std::map<std::string, ByteView>& written, const Names& removed);

 private:
  /// Performs step 1 above. `names` lists every file that is written or removed.
  void stage(const std::map<std::string, ByteView>& written, const Names& names) const;
  /// Performs steps 2 and 3.
  void switchOver(const Names& names) const;
  /// Performs step 4, and removes the staging folder.
  void finalise() const;
  void finaliseName(const std::string& name) const;
  /// Returns the link of step 2 that `name` is or leads to, if there is one.
  [[nodiscard]] std::optional<fs::path> findInterimLink(const std::string& name) const;

  fs::path folder_;
  FolderLock lock_;
  fs::path staging_;
};

}  // namespace feltbake
