// Preloaded into the baker: at the Nth call of the function that FAULT_CALL names, the process is
// killed or, from then on, the disk is full or lacks that function. FAULT is "kill N", "fail N" or
// "lack N".
#include <dlfcn.h>
#include <sys/types.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

namespace {

template <class Result, class... Arguments>
Result intercept(const char* name, Arguments... arguments) {
  static const char* const fault = std::getenv("FAULT");
  static const long when = std::strtol(fault + 5, nullptr, 10);
  static std::atomic<long> calls = 0;
  if (std::strcmp(name, std::getenv("FAULT_CALL")) == 0 && ++calls >= when) {
    if (fault[0] == 'k') std::raise(SIGKILL);
    errno = fault[0] == 'f' ? ENOSPC : EPERM;
    return -1;
  }
  return reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

// Declared here under other names, as the system's own declarations differ between C libraries.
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
