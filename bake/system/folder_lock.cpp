#include "system/folder_lock.hpp"

#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>

namespace feltbake {

bool lockFolder(const File& folder, const std::function<void()>& onWait) {
  if (::flock(folder.descriptor(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return true;
  onWait();
  while (::flock(folder.descriptor(), LOCK_EX) != 0 && errno == EINTR) {
  }
  struct stat status {};
  ::fstat(folder.descriptor(), &status);
  return status.st_nlink > 0;
}

}  // namespace feltbake
