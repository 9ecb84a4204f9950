// Reads, writes and hashes files.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>

#include "base/bytes.hpp"

namespace feltbake {

namespace fs = std::filesystem;

/// An open file, which is closed on destruction. Every failure throws an Error that names the path.
class File {
 public:
  /// Opens a file for reading.
  static File open(const fs::path& path);
  /// Creates or truncates a file, and opens it for writing.
  static File create(const fs::path& path);

  /// Takes ownership of a file descriptor or a Windows handle.
  File(fs::path path, std::intptr_t handle) : path_(std::move(path)), handle_(handle) {}
  File(File&& other) noexcept
      : File(std::move(other.path_), std::exchange(other.handle_, kClosed)) {}
  File& operator=(File&&) = delete;
  ~File();

  /// Reads up to the size of `buffer`. Returns the number of bytes read, or 0 at the end of the
  /// file.
  std::size_t read(std::span<std::uint8_t> buffer);
  void writeAt(std::uint64_t offset, ByteView bytes);
  /// Writes sequentially, for pipes and devices, which cannot seek.
  void write(ByteView bytes);
  /// Blocks until everything that was written has been flushed to the disk.
  void sync();
  [[nodiscard]] std::intptr_t handle() const { return handle_; }

 private:
  static constexpr std::intptr_t kClosed = -1;

  fs::path path_;
  std::intptr_t handle_;
};

struct StdioCloser {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
/// A C stream that is closed on destruction.
using StdioStream = std::unique_ptr<std::FILE, StdioCloser>;

/// The maximum size of a pointer file, from the Git LFS specification.
inline constexpr std::uint64_t kMaxLfsPointerBytes = 1024;

/// Reports that a file is the placeholder that Git LFS leaves when the content has not been
/// downloaded.
struct LfsPointerError : Error {
  using Error::Error;
};

/// Returns the whole file. Throws if it is larger than `limitBytes`, and throws LfsPointerError if
/// it is a Git LFS pointer.
Bytes readFile(const fs::path& path, std::uint64_t limitBytes);

bool isLfsPointer(const fs::path& path);

/// Overwrites the file in place, and flushes it to the disk.
void writeFile(const fs::path& path, ByteView bytes);

/// Replaces a file atomically, by writing a temporary file next to it and renaming that. The folder
/// is created if necessary. A symbolic link is followed, and the file keeps its permissions.
/// Temporary files that killed processes left for `path` are removed.
void replaceFile(const fs::path& path, ByteView bytes);

/// Creates a hard link or, if the file system cannot, a copy that is flushed to the disk.
void linkOrCopy(const fs::path& from, const fs::path& to);

/// Creates a folder and any missing parents.
void makeFolders(const fs::path& path);

/// Returns the SHA-256 hash in lower-case hexadecimal.
std::string sha256(ByteView bytes);
std::string sha256OfFile(const fs::path& path);

}  // namespace feltbake
