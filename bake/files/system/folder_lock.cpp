#include "system/folder_lock.hpp"

#include "system/os.hpp"
#include "system/paths.hpp"

namespace feltbake {

FolderLock::FolderLock(const fs::path& path, const std::function<void()>& onWait) : path_(path) {
  // A process that created the folder removes it again if it fails. That can happen while this
  // process waits for the lock, in which case the loop starts again.
  for (;;) {
    created_.clear();
    for (fs::path folder = path; folder.has_relative_path() && !entryExists(folder);
         folder = folder.parent_path())
      created_.push_back(folder);
    makeFolders(path);
    if (std::optional<File> lock = os::lockFolder(path, onWait)) {
      lock_.emplace(std::move(*lock));
      return;
    }
  }
}

FolderLock::~FolderLock() {
  if (os::kLockIsFileInFolder) lock_.reset();
  std::error_code ignored;
  for (const fs::path& folder : created_) fs::remove(folder, ignored);
}

void FolderLock::sync() const {
  os::syncToDisk(path_);
}

}  // namespace feltbake
