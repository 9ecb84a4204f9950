// Processes, streams and shared libraries on POSIX systems.
#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "system/os.hpp"

namespace feltbake::os {
namespace {

void lowerLimit(int resource, std::uint64_t maximum) {
  rlimit limit{};
  ::getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, maximum);
  ::setrlimit(resource, &limit);
}

fs::path pathInVariable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

const char* const kNullDevice = "/dev/null";
const char* const kProgramExtension = "";

void prepareProcess() {
  // With SIGXFSZ ignored, a write past the file-size limit returns an error that can be reported,
  // instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool detachIfDoubleClicked() {
  return false;  // A desktop's launcher passes the arguments that it needs.
}

fs::path programPath() {
  // POSIX has no call for this, so a port to a system other than Linux must supply its own.
  std::error_code unknown;
  return fs::canonical("/proc/self/exe", unknown);
}

fs::path homeFolder() {
  return pathInVariable("HOME");
}

fs::path stateFolder() {
  // This follows the XDG Base Directory Specification.
  const fs::path given = pathInVariable("XDG_STATE_HOME");
  return given.empty() ? homeFolder() / ".local/state" : given;
}

std::int64_t processId() {
  return ::getpid();
}

bool isProcessRunning(std::int64_t id) {
  // Signal 0 sends nothing; it only tests whether the process exists.
  return ::kill(static_cast<pid_t>(id), 0) == 0 || errno != ESRCH;
}

bool isAnsiTerminal(std::FILE* stream) {
  return ::isatty(::fileno(stream)) == 1 && pathInVariable("TERM") != "dumb";
}

std::FILE* duplicateStream(std::FILE* stream) {
  // The copy must not take the place of a standard stream that has been closed.
  std::FILE* copy = ::fdopen(::fcntl(::fileno(stream), F_DUPFD_CLOEXEC, STDERR_FILENO + 1), "w");
  if (copy != nullptr) std::setvbuf(copy, nullptr, _IONBF, 0);
  return copy;
}

void redirectStream(std::FILE* stream, std::FILE* target) {
  std::fflush(stream);
  ::dup2(::fileno(target), ::fileno(stream));
}

void* loadSymbol(const fs::path& path, const char* symbol, std::string& reason) {
  void* library = ::dlopen((path.string() + ".so").c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* address = library != nullptr ? ::dlsym(library, symbol) : nullptr;
  if (address == nullptr) reason = ::dlerror();
  return address;
}

Ending runChild(const fs::path& program, const fs::path& argument,
                const std::function<void(std::FILE*)>& readOutput) {
  std::array<int, 2> pipeEnds{};
  if (::pipe2(pipeEnds.data(), O_CLOEXEC) != 0) throw ioError("cannot make a pipe");
  StdioStream output(::fdopen(pipeEnds[0], "r"));
  Names command = {program, argument};
  const std::array<char*, 3> pointers = {command[0].data(), command[1].data(), nullptr};
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, pipeEnds[1], STDOUT_FILENO);
  ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, kNullDevice, O_WRONLY, 0);
  pid_t child = 0;
  const int error = ::posix_spawn(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(pipeEnds[1]);
  if (error != 0) {
    throw ioError("cannot run {}, which is installed with this program: {}", command[0],
                  std::generic_category().message(error));
  }
  readOutput(output.get());
  output.reset();
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  if (signal == SIGKILL) return Ending::killed;
  return signal == SIGXCPU ? Ending::outOfTime : Ending::exitedOrCrashed;
}

void suppressCrashReports() {
  lowerLimit(RLIMIT_CORE, 0);
}

void limitResources(std::uint64_t seconds, std::uint64_t bytes) {
  lowerLimit(RLIMIT_CPU, seconds);
  // AddressSanitizer reserves terabytes of address space, which would exceed any limit.
  const bool hasAddressSanitizer = ::dlsym(RTLD_DEFAULT, "__asan_init") != nullptr;
  if (!hasAddressSanitizer) lowerLimit(RLIMIT_DATA, bytes);
}

}  // namespace feltbake::os
