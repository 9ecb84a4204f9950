#include "system/quiet_stderr.hpp"

#include <cstdio>
#include <mutex>

namespace feltbake {
namespace {

thread_local int holders = 0;

ssize_t writeUnlessQuiet(void* original, const char* text, std::size_t size) {
  if (holders == 0) size = std::fwrite(text, 1, size, static_cast<std::FILE*>(original));
  return static_cast<ssize_t>(size);
}

/// The descriptor is shared by all threads, so the filter has to sit in the stream before it.
void filterStderr() {
  std::FILE* filter = ::fopencookie(stderr, "w", {nullptr, writeUnlessQuiet, nullptr, nullptr});
  if (filter == nullptr) return;
  std::setvbuf(filter, nullptr, _IONBF, 0);
  stderr = filter;
}

}  // namespace

QuietStderr::QuietStderr() {
  static std::once_flag once;
  std::call_once(once, filterStderr);
  ++holders;
}

QuietStderr::~QuietStderr() {
  --holders;
}

}  // namespace feltbake
