#pragma once

#include <optional>
#include <vector>

#include "system/files.hpp"

namespace feltbake {

/// Makes a folder, and keeps other writers out of it for as long as this lives. A file system
/// without locks is used unlocked.
class FolderLock {
 public:
  /// Calls `onWait` first if another process holds the folder.
  FolderLock(const fs::path& path, const std::function<void()>& onWait);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Removes the folders that it made, if they are still empty.
  ~FolderLock();

  /// Waits until the folder's list of names is on the disk.
  void sync();

 private:
  std::vector<fs::path> created_;  ///< innermost first
  std::optional<File> folder_;
};

}  // namespace feltbake
