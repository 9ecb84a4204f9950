// Files and folders on Windows.
#include "system/windows/win32.hpp"
// This header must follow windows.h.
#include <bcrypt.h>

#include <thread>

#include "base/stopwatch.hpp"
#include "system/mapped_file.hpp"
#include "system/os.hpp"

namespace feltbake {
namespace {

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
/// The most that one call reads or writes.
constexpr std::size_t kMaxTransferBytes = std::size_t{1} << 30;
constexpr std::chrono::milliseconds kRetryInterval(50);

Error windowsError(const char* verb, const fs::path& path) {
  const std::string reason = os::lastErrorText();
  std::error_code ignored;
  return ioError("cannot {} {}: {}", verb, path.string(),
                 fs::is_directory(path, ignored) ? "Is a directory" : reason);
}

/// Returns null on failure.
HANDLE openHandle(const fs::path& path, DWORD access, DWORD disposition, DWORD flags = 0,
                  DWORD sharing = kShareAll) {
  HANDLE handle =
      ::CreateFileW(path.c_str(), access, sharing, nullptr, disposition, flags, nullptr);
  return handle == INVALID_HANDLE_VALUE ? nullptr : handle;
}

HANDLE handleOf(std::intptr_t stored) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): A handle is an integer in the form of a pointer.
  return reinterpret_cast<HANDLE>(stored);
}

File fileOf(const fs::path& path, HANDLE handle, const char* verb) {
  if (handle == nullptr) throw windowsError(verb, path);
  return {path, reinterpret_cast<std::intptr_t>(handle)};
}

/// Writes the start of `bytes`, at `position` unless that is null, and returns the size written.
DWORD writeSome(HANDLE file, ByteView bytes, OVERLAPPED* position, const fs::path& path) {
  DWORD count = 0;
  if (::WriteFile(file, bytes.data(), static_cast<DWORD>(std::min(bytes.size(), kMaxTransferBytes)),
                  &count, position) == 0)
    throw windowsError("write", path);
  return count;
}

}  // namespace

File::~File() {
  if (handle_ != kClosed) ::CloseHandle(handleOf(handle_));
}

File File::open(const fs::path& path) {
  return fileOf(path, openHandle(path, GENERIC_READ, OPEN_EXISTING), "read");
}

File File::create(const fs::path& path) {
  return fileOf(path, openHandle(path, GENERIC_WRITE, CREATE_ALWAYS), "write");
}

std::size_t File::read(std::span<std::uint8_t> buffer) {
  DWORD count = 0;
  const auto size = static_cast<DWORD>(std::min(buffer.size(), kMaxTransferBytes));
  // A broken pipe is a pipe's end of file.
  if (::ReadFile(handleOf(handle_), buffer.data(), size, &count, nullptr) == 0 &&
      ::GetLastError() != ERROR_BROKEN_PIPE)
    throw windowsError("read", path_);
  return count;
}

void File::writeAt(std::uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    OVERLAPPED position{};
    position.Offset = static_cast<DWORD>(offset);
    position.OffsetHigh = static_cast<DWORD>(offset >> 32);
    const DWORD count = writeSome(handleOf(handle_), bytes, &position, path_);
    bytes = bytes.subspan(count);
    offset += count;
  }
}

void File::write(ByteView bytes) {
  while (!bytes.empty())
    bytes = bytes.subspan(writeSome(handleOf(handle_), bytes, /*position=*/nullptr, path_));
}

void File::sync() {
  if (::GetFileType(handleOf(handle_)) == FILE_TYPE_DISK &&
      ::FlushFileBuffers(handleOf(handle_)) == 0)
    throw windowsError("write", path_);
}

std::span<std::uint8_t> MappedFile::map(const File& file, std::size_t size) {
  // The view keeps the mapping alive after its handle has been closed.
  const os::Handle mapping(
      ::CreateFileMappingW(handleOf(file.handle()), nullptr, PAGE_READONLY, 0, 0, nullptr));
  void* start = mapping ? ::MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, size) : nullptr;
  return {static_cast<std::uint8_t*>(start), start != nullptr ? size : 0};
}

MappedFile::~MappedFile() {
  if (!mapped_.empty()) ::UnmapViewOfFile(mapped_.data());
}

void MappedFile::release() const {
  // Unlocking pages that are not locked removes them from the working set.
  if (!mapped_.empty()) ::VirtualUnlock(mapped_.data(), mapped_.size());
}

const bool os::kHasSymbolicLinks = false;  // Creating one needs a privilege that few users have.
const bool os::kLockIsFileInFolder = true;

void os::rename(const fs::path& from, const fs::path& to) {
  // An open file cannot be replaced. feltview, a virus scanner or an indexer holds one only
  // briefly.
  constexpr double kPatienceSeconds = 5;
  const Stopwatch waited;
  while (::MoveFileExW(from.c_str(), to.c_str(),
                       MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0) {
    const DWORD code = ::GetLastError();
    if (code != ERROR_ACCESS_DENIED && code != ERROR_SHARING_VIOLATION)
      throw windowsError("write", to);
    if (waited.seconds() > kPatienceSeconds)
      throw ioError("cannot write {}: it is read-only, or another program has it open",
                    to.string());
    std::this_thread::sleep_for(kRetryInterval);
  }
}

void os::syncToDisk(const fs::path& path) {
  // A folder cannot be opened in this way. It need not be, because rename() writes through.
  if (const Handle file{openHandle(path, GENERIC_WRITE, OPEN_EXISTING)})
    ::FlushFileBuffers(file.get());
}

bool os::hasWriteAccess(const fs::path& path) {
  return Handle(openHandle(path, GENERIC_WRITE, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS)) ||
         ::GetLastError() != ERROR_ACCESS_DENIED;
}

bool os::isSameSpelling(const fs::path& a, const fs::path& b) {
  return ::CompareStringOrdinal(a.lexically_normal().c_str(), -1, b.lexically_normal().c_str(), -1,
                                /*bIgnoreCase=*/TRUE) == CSTR_EQUAL;
}

os::FileStamp os::stampOf(const fs::path& path) {
  // A handle with no access rights does not stop another process from replacing the file.
  const Handle file(openHandle(path, /*access=*/0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS));
  BY_HANDLE_FILE_INFORMATION info{};
  if (!file || ::GetFileInformationByHandle(file.get(), &info) == 0) return {};
  const auto joined = [](std::uint64_t high, DWORD low) {
    return static_cast<std::int64_t>(high << 32 | low);
  };
  return {joined(info.nFileIndexHigh, info.nFileIndexLow),
          joined(info.nFileSizeHigh, info.nFileSizeLow), info.ftLastWriteTime.dwHighDateTime,
          info.ftLastWriteTime.dwLowDateTime};
}

std::optional<File> os::lockFolder(const fs::path& folder, const std::function<void()>& onWait) {
  // The lock is a file that no other process may open. Windows deletes it when it is closed, even
  // if this process is killed.
  const fs::path path = folder / ".feltbake-lock";
  // While the file is being deleted, opening it is briefly denied.
  constexpr int kMaxDenials = 20;
  bool isWaiting = false;
  for (int denials = 0;; std::this_thread::sleep_for(kRetryInterval)) {
    HANDLE lock = openHandle(path, GENERIC_WRITE | DELETE, OPEN_ALWAYS,
                             FILE_ATTRIBUTE_HIDDEN | FILE_FLAG_DELETE_ON_CLOSE, /*sharing=*/0);
    if (lock != nullptr) return fileOf(path, lock, "write");
    const DWORD code = ::GetLastError();
    if (code == ERROR_PATH_NOT_FOUND) return std::nullopt;
    if (code == ERROR_SHARING_VIOLATION) {
      if (!std::exchange(isWaiting, true)) onWait();
    } else if (++denials > kMaxDenials) {
      throw ioError("cannot write in {}: {}", folder.string(), lastErrorText());
    }
  }
}

std::array<std::uint8_t, 32> os::sha256Of(const std::function<ByteView()>& next) {
  const auto check = [](NTSTATUS status) {
    if (status < 0) throw ioError("Windows cannot compute a SHA-256");
  };
  // The provider is opened once, and stays open.
  static const BCRYPT_ALG_HANDLE kAlgorithm = [&] {
    BCRYPT_ALG_HANDLE opened = nullptr;
    check(::BCryptOpenAlgorithmProvider(&opened, BCRYPT_SHA256_ALGORITHM, nullptr, 0));
    return opened;
  }();
  BCRYPT_HASH_HANDLE created = nullptr;
  check(::BCryptCreateHash(kAlgorithm, &created, nullptr, 0, nullptr, 0, 0));
  const std::unique_ptr<void, decltype(&::BCryptDestroyHash)> hash(created, ::BCryptDestroyHash);
  for (ByteView rest = next(); !rest.empty();) {
    const std::size_t size = std::min(rest.size(), kMaxTransferBytes);
    check(
        ::BCryptHashData(hash.get(), const_cast<PUCHAR>(rest.data()), static_cast<ULONG>(size), 0));
    rest = size < rest.size() ? rest.subspan(size) : next();
  }
  std::array<std::uint8_t, 32> digest{};
  check(::BCryptFinishHash(hash.get(), digest.data(), digest.size(), 0));
  return digest;
}

}  // namespace feltbake
