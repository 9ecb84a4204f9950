#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <string>

#include "system/files.hpp"

namespace feltbake {

/// An anonymous in-memory file, for libraries that can only read from a path. The path is valid for
/// the lifetime of this object.
class MemoryFile {
 public:
  explicit MemoryFile(ByteView bytes) {
    if (descriptor_.number < 0) throw ioError("cannot create a file in memory");
    File::create(path()).writeAt(0, bytes);
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  [[nodiscard]] std::string path() const {
    return fmt::format("/proc/self/fd/{}", descriptor_.number);
  }

 private:
  struct Descriptor {
    int number = ::memfd_create("feltbake", MFD_CLOEXEC);
    ~Descriptor() { ::close(number); }
  } descriptor_;
};

}  // namespace feltbake
