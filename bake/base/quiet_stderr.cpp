#include "base/quiet_stderr.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <mutex>

namespace feltbake {
namespace {

std::mutex mutex;
int holders = 0;
int saved = -1;

}  // namespace

QuietStderr::QuietStderr() {
  const std::scoped_lock lock(mutex);
  if (holders++ > 0) return;
  saved = ::dup(STDERR_FILENO);
  const int nowhere = ::open("/dev/null", O_WRONLY | O_CLOEXEC);
  if (saved >= 0 && nowhere >= 0) ::dup2(nowhere, STDERR_FILENO);
  ::close(nowhere);
}

QuietStderr::~QuietStderr() {
  const std::scoped_lock lock(mutex);
  if (--holders > 0 || saved < 0) return;
  ::dup2(saved, STDERR_FILENO);
  ::close(saved);
}

}  // namespace feltbake
