#pragma once

#include "system/files.hpp"

namespace feltbake {

/// A read-only memory mapping of a regular file. If the file cannot be mapped, it is read instead.
/// Truncating a mapped file kills the process with SIGBUS, so keep the mapping only briefly, or use
/// it in a helper process.
class MappedFile {
 public:
  /// Throws if the file is larger than `limitBytes`.
  MappedFile(const fs::path& path, std::uint64_t limitBytes);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] ByteView bytes() const {
    return mapped_.empty() ? ByteView(fallbackBytes_) : mapped_;
  }
  /// Releases the resident pages. The bytes stay valid, and are paged in again when accessed.
  void release() const;

 private:
  /// Maps the first `size` bytes, or returns nothing on failure.
  static std::span<std::uint8_t> map(const File& file, std::size_t size);

  std::span<std::uint8_t> mapped_;
  Bytes fallbackBytes_;  ///< The content, if the file was read instead of mapped.
};

}  // namespace feltbake
