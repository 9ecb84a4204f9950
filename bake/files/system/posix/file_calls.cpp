// Files and folders on POSIX systems.
#include <fcntl.h>
#include <openssl/evp.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "system/mapped_file.hpp"
#include "system/os.hpp"

namespace feltbake {
namespace {

Error systemError(const char* verb, const fs::path& path) {
  return ioError("cannot {} {}: {}", verb, path.string(), std::generic_category().message(errno));
}

File openWithFlags(const fs::path& path, int flags, const char* verb) {
  const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (descriptor < 0) throw systemError(verb, path);
  return {path, descriptor};
}

int descriptorOf(const File& file) {
  return static_cast<int>(file.handle());
}

}  // namespace

File::~File() {
  if (handle_ != kClosed) ::close(descriptorOf(*this));
}

File File::open(const fs::path& path) {
  return openWithFlags(path, O_RDONLY, "read");
}

File File::create(const fs::path& path) {
  return openWithFlags(path, O_WRONLY | O_CREAT | O_TRUNC, "write");
}

std::size_t File::read(std::span<std::uint8_t> buffer) {
  for (;;) {
    const ssize_t count = ::read(descriptorOf(*this), buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw systemError("read", path_);
  }
}

void File::writeAt(std::uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        ::pwrite(descriptorOf(*this), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw systemError("write", path_);
    bytes = bytes.subspan(count);
    offset += count;
  }
}

void File::write(ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptorOf(*this), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw systemError("write", path_);
    bytes = bytes.subspan(std::max<ssize_t>(count, 0));
  }
}

void File::sync() {
  // EINVAL means that the file does not support syncing, which is not a failure.
  if (::fsync(descriptorOf(*this)) != 0 && errno != EINVAL) throw systemError("write", path_);
}

std::span<std::uint8_t> MappedFile::map(const File& file, std::size_t size) {
  void* start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptorOf(file), 0);
  if (start == MAP_FAILED) return {};
  return {static_cast<std::uint8_t*>(start), size};
}

MappedFile::~MappedFile() {
  if (!mapped_.empty()) ::munmap(mapped_.data(), mapped_.size());
}

void MappedFile::release() const {
  if (!mapped_.empty()) ::madvise(mapped_.data(), mapped_.size(), MADV_DONTNEED);
}

const bool os::kHasSymbolicLinks = true;
const bool os::kLockIsFileInFolder = false;

void os::rename(const fs::path& from, const fs::path& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) throw systemError("write", to);
}

void os::syncToDisk(const fs::path& path) {
  File::open(path).sync();
}

bool os::hasWriteAccess(const fs::path& path) {
  return ::access(path.c_str(), W_OK) == 0;
}

bool os::isSameSpelling(const fs::path& a, const fs::path& b) {
  return a == b;
}

os::FileStamp os::stampOf(const fs::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctim.tv_sec,
          status.st_ctim.tv_nsec};
}

std::optional<File> os::lockFolder(const fs::path& folder, const std::function<void()>& onWait) {
  File lock = File::open(folder);
  // On a file system that has no locks, the folder is used without one.
  if (::flock(descriptorOf(lock), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return lock;
  onWait();
  while (::flock(descriptorOf(lock), LOCK_EX) != 0 && errno == EINTR) {
  }
  struct stat status {};
  ::fstat(descriptorOf(lock), &status);
  // A folder that has been removed has no links left.
  if (status.st_nlink == 0) return std::nullopt;
  return lock;
}

std::array<std::uint8_t, 32> os::sha256Of(const std::function<ByteView()>& next) {
  const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context(EVP_MD_CTX_new(),
                                                                        EVP_MD_CTX_free);
  if (!context || EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) != 1)
    throw ioError("OpenSSL does not provide SHA-256");
  for (ByteView piece = next(); !piece.empty(); piece = next())
    EVP_DigestUpdate(context.get(), piece.data(), piece.size());
  std::array<std::uint8_t, 32> digest{};
  EVP_DigestFinal_ex(context.get(), digest.data(), nullptr);
  return digest;
}

}  // namespace feltbake
