#pragma once

#include <sys/stat.h>

#include <array>
#include <cstdint>
#include <filesystem>

namespace feltbake {

/// Changes whenever a file is written, replaced or removed. Polling it works on every file system,
/// and follows editors that save by renaming.
using FileStamp = std::array<std::int64_t, 4>;

inline FileStamp stampOf(const std::filesystem::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctim.tv_sec,
          status.st_ctim.tv_nsec};
}

}  // namespace feltbake
