#include "system/quiet_stderr.hpp"

#include <mutex>

#include "system/os.hpp"

namespace feltbake {
namespace {

/// This is a copy of the original standard error, once install() has run.
std::FILE* originalStderr = nullptr;
std::mutex quietMutex;
int quietCount = 0;  ///< The number of QuietStderr objects on all threads.

}  // namespace

std::FILE* messageStream() {
  return originalStderr != nullptr ? originalStderr : stderr;
}

void QuietStderr::install() {
  originalStderr = os::duplicateStream(stderr);
}

QuietStderr::QuietStderr() {
  const std::scoped_lock lock(quietMutex);
  if (quietCount++ > 0 || originalStderr == nullptr) return;
  if (const StdioStream null{std::fopen(os::kNullDevice, "wb")})
    os::redirectStream(stderr, null.get());
}

QuietStderr::~QuietStderr() {
  const std::scoped_lock lock(quietMutex);
  if (--quietCount == 0 && originalStderr != nullptr) os::redirectStream(stderr, originalStderr);
}

}  // namespace feltbake
