#pragma once

#include <filesystem>
#include <string>

#include "base/bytes.hpp"

namespace feltbake {

namespace fs = std::filesystem;

/// An open file, closed on destruction. Every failure is an Error that names the path.
class File {
 public:
  /// Opens a file or folder to read.
  static File open(const fs::path& path);
  /// Creates or empties a file, to write.
  static File create(const fs::path& path);

  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  /// Fills as much of `buffer` as one read gives; 0 at the end.
  std::size_t read(std::span<std::uint8_t> buffer);
  void writeAt(std::uint64_t offset, ByteView bytes);
  /// For what has no offsets.
  void stream(ByteView bytes);
  /// Waits until what was written is on the disk.
  void sync();
  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  File(fs::path path, int flags, const char* verb);

  fs::path path_;
  int descriptor_;
};

/// The limit that the Git LFS specification sets.
inline constexpr std::uint64_t kMaxLfsPointerBytes = 1024;

/// A file holds the placeholder that Git LFS leaves when the content has not been downloaded.
struct LfsPointerError : Error {
  using Error::Error;
};

/// The whole file. One larger than `limitBytes` is refused, and a Git LFS pointer throws
/// LfsPointerError.
Bytes readFile(const fs::path& path, std::uint64_t limitBytes);

bool isLfsPointer(const fs::path& path);

/// Writes in place, and waits for the disk.
void writeFile(const fs::path& path, ByteView bytes);

/// Writes beside `path` and renames, so that a failure leaves what was there. Makes the folder.
/// A symbolic link is written through, and the file keeps its permissions. Temporary files that
/// killed processes left beside `path` are removed.
void replaceFile(const fs::path& path, ByteView bytes);

/// A second name for a file or, where the file system has none, a copy that is on the disk.
void linkOrCopy(const fs::path& from, const fs::path& to);

void makeFolders(const fs::path& path);

/// Lower-case hexadecimal SHA-256.
std::string sha256(ByteView bytes);
std::string sha256OfFile(const fs::path& path);

}  // namespace feltbake
