#pragma once

#include "system/files.hpp"

namespace feltbake {

/// A file's bytes, which take memory only as they are looked at. Cutting the file short meanwhile
/// kills the process, so this is for helper programs.
class MappedFile {
 public:
  /// One larger than `limitBytes` is refused.
  MappedFile(const fs::path& path, std::uint64_t limitBytes);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] ByteView bytes() const { return {static_cast<std::uint8_t*>(start_), size_}; }
  /// Gives back the memory of all that was looked at. The bytes stay valid.
  void release() const;

 private:
  void* start_ = nullptr;
  std::size_t size_;
};

}  // namespace feltbake
