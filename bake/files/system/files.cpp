#include "system/files.hpp"

#include <charconv>

#include "system/os.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kChunkBytes = 1 << 18;

fs::path temporaryNameFor(const fs::path& path, std::int64_t writerPid) {
  return fmt::format("{}.{}.partial", path.string(), writerPid);
}

/// Removes the temporary files for `path` whose writers are no longer running.
void removeAbandonedTemporaries(const fs::path& path) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), ignored)) {
    const std::string suffix = entry.path().stem().extension().string();  // The suffix is ".PID".
    std::int64_t writerPid = 0;
    if (!suffix.empty())
      std::from_chars(suffix.data() + 1, suffix.data() + suffix.size(), writerPid);
    const bool isTemporary =
        writerPid > 0 && entry.path().filename() == temporaryNameFor(path.filename(), writerPid);
    if (isTemporary && !os::isProcessRunning(writerPid)) fs::remove(entry.path(), ignored);
  }
}

std::string hexOfDigest(const std::array<std::uint8_t, 32>& digest) {
  std::string text;
  for (const std::uint8_t byte : digest) text += fmt::format("{:02x}", byte);
  return text;
}

}  // namespace

Bytes readFile(const fs::path& path, std::uint64_t limitBytes) {
  File file = File::open(path);
  // A pipe has no size, so the limit is also checked while reading.
  std::error_code sizeError;
  const std::uint64_t size = fs::file_size(path, sizeError);
  const auto check = [&](std::uint64_t bytes) {
    if (bytes <= limitBytes) return;
    throw inputError("{} is larger than the limit of {} bytes", path.string(), limitBytes);
  };
  Bytes bytes;
  if (!sizeError) {
    check(size);
    bytes.reserve(size);
  }
  Bytes chunk(kChunkBytes);
  while (const std::size_t count = file.read(chunk)) {
    check(bytes.size() + count);
    append(bytes, ByteView(chunk).first(count));
  }
  if (bytes.size() <= kMaxLfsPointerBytes && asText(bytes).starts_with("version https://git-lfs")) {
    throw LfsPointerError(
        ExitCode::badInput,
        fmt::format("{} is a Git LFS pointer; fetch its content with: git lfs pull",
                    path.string()));
  }
  return bytes;
}

bool isLfsPointer(const fs::path& path) {
  std::error_code sizeError;
  if (fs::file_size(path, sizeError) > kMaxLfsPointerBytes || sizeError) return false;
  try {
    readFile(path, kMaxLfsPointerBytes);
    return false;
  } catch (const LfsPointerError&) {
    return true;
  }
}

void writeFile(const fs::path& path, ByteView bytes) {
  File file = File::create(path);
  file.writeAt(0, bytes);
  file.sync();
}

void replaceFile(const fs::path& given, ByteView bytes) {
  std::error_code ignored;
  const fs::file_status oldStatus = fs::status(given, ignored);
  // A pipe or a device cannot be replaced, so it is written to directly.
  if (fs::is_other(oldStatus)) return File::create(given).write(bytes);
  const fs::path path = followLinks(given);
  if (path.has_parent_path()) makeFolders(path.parent_path());
  removeAbandonedTemporaries(path);
  const fs::path temporary = temporaryNameFor(path, os::processId());
  try {
    writeFile(temporary, bytes);
    if (fs::is_regular_file(oldStatus))
      fs::permissions(temporary, oldStatus.permissions(), ignored);
    os::rename(temporary, path);
  } catch (...) {
    fs::remove(temporary, ignored);
    throw;
  }
}

void linkOrCopy(const fs::path& from, const fs::path& to) {
  std::error_code linkError;
  fs::create_hard_link(from, to, linkError);
  if (!linkError) return;
  fs::copy_file(from, to);
  os::syncToDisk(to);
}

void makeFolders(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw ioError("cannot make the folder {}: {}", path.string(), error.message());
}

std::string sha256(ByteView bytes) {
  return hexOfDigest(os::sha256Of([&] { return std::exchange(bytes, {}); }));
}

std::string sha256OfFile(const fs::path& path) {
  File file = File::open(path);
  Bytes chunk(kChunkBytes);
  return hexOfDigest(os::sha256Of([&] { return ByteView(chunk).first(file.read(chunk)); }));
}

}  // namespace feltbake
