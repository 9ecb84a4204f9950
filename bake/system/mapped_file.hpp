#pragma once

#include <sys/mman.h>

#include "system/files.hpp"

namespace feltbake {

/// A regular file's bytes, of which only those that are looked at take memory. There are none if
/// its file system cannot map it.
class MappedFile {
 public:
  MappedFile(const fs::path& path, std::size_t size) {
    void* start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, File::open(path).descriptor(), 0);
    if (start != MAP_FAILED) bytes_ = {static_cast<std::uint8_t*>(start), size};
  }
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile() { ::munmap(bytes_.data(), bytes_.size()); }

  [[nodiscard]] ByteView bytes() const { return bytes_; }

 private:
  std::span<std::uint8_t> bytes_;
};

}  // namespace feltbake
