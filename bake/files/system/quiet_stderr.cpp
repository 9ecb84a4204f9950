#include "system/quiet_stderr.hpp"

#include <cstdio>

namespace feltbake {
namespace {

/// The number of QuietStderr objects that exist on this thread.
thread_local int quietDepth = 0;

ssize_t writeUnlessQuiet(void* original, const char* text, std::size_t size) {
  if (quietDepth == 0) size = std::fwrite(text, 1, size, static_cast<std::FILE*>(original));
  return static_cast<ssize_t>(size);
}

}  // namespace

// All threads share the file descriptor, so redirecting it would silence them all. The filter wraps
// the stdio stream instead.
void QuietStderr::install() {
  std::FILE* filter = ::fopencookie(stderr, "w", {nullptr, writeUnlessQuiet, nullptr, nullptr});
  if (filter == nullptr) return;
  std::setvbuf(filter, nullptr, _IONBF, 0);
  stderr = filter;
}

QuietStderr::QuietStderr() {
  ++quietDepth;
}

QuietStderr::~QuietStderr() {
  --quietDepth;
}

}  // namespace feltbake
