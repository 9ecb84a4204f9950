#include "system/folder_lock.hpp"

#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>

#include "system/paths.hpp"

namespace feltbake {
namespace {

/// False if the folder was removed meanwhile.
bool lockFolder(const File& folder, const std::function<void()>& onWait) {
  if (::flock(folder.descriptor(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return true;
  onWait();
  while (::flock(folder.descriptor(), LOCK_EX) != 0 && errno == EINTR) {
  }
  struct stat status {};
  ::fstat(folder.descriptor(), &status);
  return status.st_nlink > 0;
}

}  // namespace

FolderLock::FolderLock(const fs::path& path, const std::function<void()>& onWait) {
  // A process that made the folder and then failed removes it, perhaps while we wait on it.
  for (;;) {
    created_.clear();
    for (fs::path folder = path; !folder.empty() && !isThere(folder); folder = folder.parent_path())
      created_.push_back(folder);
    makeFolders(path);
    if (lockFolder(folder_.emplace(File::open(path)), onWait)) return;
  }
}

FolderLock::~FolderLock() {
  std::error_code notEmpty;
  for (const fs::path& folder : created_) fs::remove(folder, notEmpty);
}

void FolderLock::sync() {
  if (folder_) folder_->sync();
}

}  // namespace feltbake
