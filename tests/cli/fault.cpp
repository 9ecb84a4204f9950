// This library injects faults into the baker, which loads it through LD_PRELOAD.
//
// The environment variable FAULT_CALL names a function: pwrite, fsync, rename or symlink.
// The variable FAULT says what happens from the Nth call of that function onwards:
//   "kill N"  The process is killed.
//   "fail N"  The call fails with ENOSPC, as on a full disk.
//   "lack N"  The call fails with EPERM, as on a file system that lacks the feature.
#include <dlfcn.h>
#include <sys/types.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

namespace {

// Injects the fault if it is due, and otherwise forwards the call to the C library.
template <class Result, class... Arguments>
Result intercept(const char* name, Arguments... arguments) {
  static const char* const fault = std::getenv("FAULT");
  // The number follows a four-letter word and a space.
  static const long firstFaultyCall = std::strtol(fault + 5, nullptr, 10);
  static std::atomic<long> calls = 0;
  if (std::strcmp(name, std::getenv("FAULT_CALL")) == 0 && ++calls >= firstFaultyCall) {
    if (fault[0] == 'k') std::raise(SIGKILL);
    errno = fault[0] == 'f' ? ENOSPC : EPERM;
    return -1;
  }
  return reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

// The replacements have their own C++ names, and get the real symbol names from __asm__ labels.
// Redeclaring the real functions would clash with their declarations, which vary between C
// libraries.
extern "C" {
ssize_t faultyWrite(int file, const void* data, size_t size, off_t offset) __asm__("pwrite");
int faultySync(int file) __asm__("fsync");
int faultyRename(const char* from, const char* to) __asm__("rename");
int faultySymlink(const char* target, const char* name) __asm__("symlink");
}

ssize_t faultyWrite(int file, const void* data, size_t size, off_t offset) {
  return intercept<ssize_t>("pwrite", file, data, size, offset);
}

int faultySync(int file) {
  return intercept<int>("fsync", file);
}

int faultyRename(const char* from, const char* to) {
  return intercept<int>("rename", from, to);
}

int faultySymlink(const char* target, const char* name) {
  return intercept<int>("symlink", target, name);
}
