#include "system/quiet_stderr.hpp"

#include <cstdio>

namespace feltbake {
namespace {

thread_local int holders = 0;

ssize_t writeUnlessQuiet(void* original, const char* text, std::size_t size) {
  if (holders == 0) size = std::fwrite(text, 1, size, static_cast<std::FILE*>(original));
  return static_cast<ssize_t>(size);
}

}  // namespace

// The descriptor is shared by all threads, so the filter has to sit in the stream before it.
void QuietStderr::install() {
  std::FILE* filter = ::fopencookie(stderr, "w", {nullptr, writeUnlessQuiet, nullptr, nullptr});
  if (filter == nullptr) return;
  std::setvbuf(filter, nullptr, _IONBF, 0);
  stderr = filter;
}

QuietStderr::QuietStderr() {
  ++holders;
}

QuietStderr::~QuietStderr() {
  --holders;
}

}  // namespace feltbake
