#pragma once

#include "system/files.hpp"

namespace feltbake {

/// A private copy of some bytes on disk, for a library that can only read from a path. It is
/// removed on destruction.
class TemporaryFile {
 public:
  explicit TemporaryFile(ByteView bytes);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  [[nodiscard]] std::string path() const { return (folder_ / "file").string(); }

 private:
  fs::path folder_;
};

}  // namespace feltbake
