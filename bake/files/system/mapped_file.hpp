#pragma once

#include "system/files.hpp"

namespace feltbake {

/// A regular file's bytes, which take memory only as they are looked at, if its file system can map
/// it. Cutting the file short meanwhile kills the process, so keep it briefly, or in a helper.
class MappedFile {
 public:
  /// One larger than `limitBytes` is refused.
  MappedFile(const fs::path& path, std::uint64_t limitBytes);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] ByteView bytes() const { return mapped_.empty() ? ByteView(read_) : mapped_; }
  /// Gives back the memory of all that was looked at. The bytes stay valid.
  void release() const;

 private:
  std::span<std::uint8_t> mapped_;
  Bytes read_;
};

}  // namespace feltbake
