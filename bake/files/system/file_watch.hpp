#pragma once

#include <sys/stat.h>

#include <array>
#include <cstdint>
#include <filesystem>

namespace feltbake {

/// A file's inode, size and change time (seconds and nanoseconds). The stamp changes whenever the
/// file is written, replaced or removed. Polling it works on every file system, and also with
/// editors that save by renaming.
using FileStamp = std::array<std::int64_t, 4>;

/// Returns the file's current stamp, which is all zeros if the file is missing.
inline FileStamp stampOf(const std::filesystem::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctim.tv_sec,
          status.st_ctim.tv_nsec};
}

}  // namespace feltbake
