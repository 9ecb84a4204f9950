#include "system/files.hpp"

#include <fcntl.h>
#include <openssl/evp.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <memory>
#include <utility>

#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kChunkBytes = 1 << 18;

Error systemError(const char* verb, const fs::path& path) {
  return ioError("cannot {} {}: {}", verb, path.string(), std::generic_category().message(errno));
}

fs::path temporaryNameFor(const fs::path& path, pid_t writerPid) {
  return fmt::format("{}.{}.partial", path.string(), writerPid);
}

/// Removes the temporary files for `path` whose writers are no longer running.
void removeAbandonedTemporaries(const fs::path& path) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), ignored)) {
    const std::string suffix = entry.path().stem().extension().string();  // The suffix is ".PID".
    pid_t writerPid = 0;
    if (!suffix.empty())
      std::from_chars(suffix.data() + 1, suffix.data() + suffix.size(), writerPid);
    const bool isTemporary =
        writerPid > 0 && entry.path().filename() == temporaryNameFor(path.filename(), writerPid);
    // Signal 0 sends nothing; it only tests whether the process exists.
    if (isTemporary && ::kill(writerPid, 0) != 0 && errno == ESRCH) ::unlink(entry.path().c_str());
  }
}

class Sha256 {
 public:
  Sha256() {
    if (!context_ || EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) != 1) {
      throw ioError("OpenSSL does not provide SHA-256");
    }
  }

  void add(ByteView bytes) { EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()); }

  std::string finish() {
    std::array<unsigned char, 32> digest{};
    EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr);
    std::string text;
    for (const unsigned char byte : digest) text += fmt::format("{:02x}", byte);
    return text;
  }

 private:
  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(),
                                                                   EVP_MD_CTX_free};
};

}  // namespace

File::File(fs::path path, int flags, const char* verb)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw systemError(verb, path_);
}

File::File(File&& other) noexcept
    : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open(const fs::path& path) {
  return {path, O_RDONLY, "read"};
}

File File::create(const fs::path& path) {
  return {path, O_WRONLY | O_CREAT | O_TRUNC, "write"};
}

std::size_t File::read(std::span<std::uint8_t> buffer) {
  for (;;) {
    const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw systemError("read", path_);
  }
}

void File::writeAt(std::uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw systemError("write", path_);
    bytes = bytes.subspan(count);
    offset += count;
  }
}

void File::write(ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw systemError("write", path_);
    bytes = bytes.subspan(std::max<ssize_t>(count, 0));
  }
}

void File::sync() {
  // EINVAL means that the file does not support syncing, which is not a failure.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) throw systemError("write", path_);
}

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
  const fs::path temporary = temporaryNameFor(path, ::getpid());
  try {
    writeFile(temporary, bytes);
    if (fs::is_regular_file(oldStatus))
      fs::permissions(temporary, oldStatus.permissions(), ignored);
    if (::rename(temporary.c_str(), path.c_str()) != 0) throw systemError("write", path);
  } catch (...) {
    ::unlink(temporary.c_str());
    throw;
  }
}

void linkOrCopy(const fs::path& from, const fs::path& to) {
  std::error_code linkError;
  fs::create_hard_link(from, to, linkError);
  if (!linkError) return;
  fs::copy_file(from, to);
  File::open(to).sync();
}

void makeFolders(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw ioError("cannot make the folder {}: {}", path.string(), error.message());
}

std::string sha256(ByteView bytes) {
  Sha256 hash;
  hash.add(bytes);
  return hash.finish();
}

std::string sha256OfFile(const fs::path& path) {
  File file = File::open(path);
  Sha256 hash;
  Bytes chunk(kChunkBytes);
  while (const std::size_t count = file.read(chunk)) hash.add(ByteView(chunk).first(count));
  return hash.finish();
}

}  // namespace feltbake
