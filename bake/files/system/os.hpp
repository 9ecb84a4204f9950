// The calls that each operating system makes in its own way. posix/ and windows/ implement them,
// and also the classes File and MappedFile. All other code is portable.
#pragma once

#include <cstdio>
#include <functional>
#include <optional>

#include "base/text.hpp"
#include "system/files.hpp"

namespace feltbake::os {

/// Whether programs can rely on creating symbolic links.
extern const bool kHasSymbolicLinks;
/// Whether a folder is not empty while lockFolder() holds its lock.
extern const bool kLockIsFileInFolder;
/// The path of the device that discards what is written to it.
extern const char* const kNullDevice;
/// The end of the name of a program's file.
extern const char* const kProgramExtension;

/// Sets up the process's signals and standard streams. A program calls this first.
void prepareProcess();
/// Returns whether a program with no arguments was probably started by a double click. If so, it
/// closes the console that the system opened for it.
bool detachIfDoubleClicked();

/// Returns the path of the running executable, or an empty path if the system cannot report it.
fs::path programPath();
/// Returns the user's home folder, or an empty path if it is unknown.
fs::path homeFolder();
/// Returns the folder in which programs keep their state for this user.
fs::path stateFolder();

std::int64_t processId();
bool isProcessRunning(std::int64_t id);

/// Returns whether `stream` is a terminal that understands ANSI escape sequences.
bool isAnsiTerminal(std::FILE* stream);
/// Returns a new, unbuffered stream that writes to where `stream` now writes, or null on failure.
std::FILE* duplicateStream(std::FILE* stream);
/// Makes `stream` write to where `target` writes.
void redirectStream(std::FILE* stream, std::FILE* target);

/// Loads the shared library `path`, which lacks its extension, and returns the address of `symbol`.
/// On failure it returns null, and sets `reason`.
void* loadSymbol(const fs::path& path, const char* symbol, std::string& reason);

/// How a child process ended.
enum class Ending : std::uint8_t { exitedOrCrashed, killed, outOfTime };
/// Runs a program with one argument, and discards its standard error. `readOutput` receives its
/// standard output.
Ending runChild(const fs::path& program, const fs::path& argument,
                const std::function<void(std::FILE*)>& readOutput);
/// Makes a crash of this process quiet, with no core dump or dialogue.
void suppressCrashReports();
/// Limits this process to `seconds` of CPU time, after which it is killed, and to `bytes` of
/// memory.
void limitResources(std::uint64_t seconds, std::uint64_t bytes);

/// Renames a file or a folder, replacing any file called `to`.
void rename(const fs::path& from, const fs::path& to);
/// Blocks until a file's contents, or a folder's entries, have been flushed to the disk.
void syncToDisk(const fs::path& path);
/// Returns whether this user may write to an existing file.
bool hasWriteAccess(const fs::path& path);
/// Returns whether two resolved paths are spelled alike, by the system's rule for letter case.
bool isSameSpelling(const fs::path& a, const fs::path& b);

/// A file's identity, size and time of change. The stamp changes whenever the file is written,
/// replaced or removed. Polling it works on every file system, and also with editors that save by
/// renaming.
using FileStamp = std::array<std::int64_t, 4>;
/// Returns the file's current stamp, which is all zeros if the file is missing.
FileStamp stampOf(const fs::path& path);

/// Takes an exclusive lock on a folder, which lasts until the returned file is closed or the
/// process ends. Calls `onWait` before it blocks. Returns nothing if the folder was removed
/// meanwhile.
std::optional<File> lockFolder(const fs::path& folder, const std::function<void()>& onWait);

/// Returns the SHA-256 of the pieces that `next` returns. An empty piece ends the data.
std::array<std::uint8_t, 32> sha256Of(const std::function<ByteView()>& next);

}  // namespace feltbake::os
