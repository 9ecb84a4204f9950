#include "system/folder_lock.hpp"

#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>

#include "system/paths.hpp"

namespace feltbake {
namespace {

/// Takes an exclusive lock. Returns false if the folder was removed during the wait.
bool lockFolder(const File& folder, const std::function<void()>& onWait) {
  if (::flock(folder.descriptor(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return true;
  onWait();
  while (::flock(folder.descriptor(), LOCK_EX) != 0 && errno == EINTR) {
  }
  struct stat status {};
  ::fstat(folder.descriptor(), &status);
  // A folder that has been removed has no links left.
  return status.st_nlink > 0;
}

}  // namespace

FolderLock::FolderLock(const fs::path& path, const std::function<void()>& onWait) {
  // A process that created the folder removes it again if it fails. That can happen while this
  // process waits for the lock, in which case the loop starts again.
  for (;;) {
    created_.clear();
    for (fs::path folder = path; !folder.empty() && !entryExists(folder);
         folder = folder.parent_path())
      created_.push_back(folder);
    makeFolders(path);
    if (lockFolder(folder_.emplace(File::open(path)), onWait)) return;
  }
}

FolderLock::~FolderLock() {
  std::error_code ignored;
  for (const fs::path& folder : created_) fs::remove(folder, ignored);
}

void FolderLock::sync() {
  if (folder_) folder_->sync();
}

}  // namespace feltbake
