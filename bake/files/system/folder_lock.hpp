#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "system/files.hpp"

namespace feltbake {

/// Creates a folder and holds an exclusive advisory lock on it for the lifetime of this object. On
/// a file system that has no locks, the folder is used without one.
class FolderLock {
 public:
  /// Calls `onWait` before blocking if another process has the lock.
  FolderLock(const fs::path& path, const std::function<void()>& onWait);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Removes the folders that the constructor created, if they are still empty.
  ~FolderLock();

  /// Blocks until the folder's directory entries have been flushed to the disk.
  void sync() const;

 private:
  fs::path path_;
  std::vector<fs::path> created_;  ///< The folders that were created, innermost first.
  std::optional<File> lock_;
};

}  // namespace feltbake
