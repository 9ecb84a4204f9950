// Runs work that may crash or hang in a separate program, called a helper. A helper replies on its
// standard output with a ReplyHeader, followed by either its result or its error message.
#include "system/helper_program.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "base/version.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

struct ReplyHeader {
  std::uint64_t code = 0;   ///< An ExitCode.
  std::uint64_t bytes = 0;  ///< The size of the data that follows.
};

struct CloseStream {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, CloseStream>;

/// Starts `command`, and returns its standard output. Its standard error is discarded, because the
/// libraries' diagnostics are not meant for users.
Stream spawn(Names command, pid_t& child) {
  std::array<int, 2> pipeEnds{};
  if (::pipe2(pipeEnds.data(), O_CLOEXEC) != 0) throw ioError("cannot make a pipe");
  Stream output(::fdopen(pipeEnds[0], "r"));
  std::vector<char*> pointers;
  for (std::string& argument : command) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, pipeEnds[1], STDOUT_FILENO);
  ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  const int error = ::posix_spawn(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(pipeEnds[1]);
  if (error != 0) {
    throw ioError("cannot run {}, which is installed with this program: {}", command[0],
                  std::generic_category().message(error));
  }
  return output;
}

void lowerLimit(int resource, std::uint64_t maximum) {
  rlimit limit{};
  ::getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, maximum);
  ::setrlimit(resource, &limit);
}

}  // namespace

Bytes runHelper(const std::string& name, const Names& arguments, std::string_view description) {
  Names command = {programPath().parent_path() /
                   fmt::format("../lib/feltbake/{}-{}", name, kVersion)};
  command.insert(command.end(), arguments.begin(), arguments.end());
  pid_t child = 0;
  Stream output = spawn(std::move(command), child);
  ReplyHeader header;
  bool isComplete = std::fread(&header, sizeof header, 1, output.get()) == 1;
  Bytes reply(isComplete ? header.bytes : 0);
  isComplete =
      isComplete && std::fread(reply.data(), 1, reply.size(), output.get()) == reply.size();
  output.reset();
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (isComplete && header.code == 0) return reply;
  if (isComplete) throw Error(static_cast<ExitCode>(header.code), std::string(asText(reply)));
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  if (signal == SIGKILL)
    throw ioError("{} was killed, perhaps because memory ran out", description);
  throw inputError("{} {}", description, signal == SIGXCPU ? "ran out of time" : "crashed on it");
}

int serveAsHelper(const std::function<Bytes()>& work) {
  // Standard output is redirected, so that nothing that a library prints can corrupt the reply.
  const Stream output(::fdopen(::dup(STDOUT_FILENO), "w"));
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  lowerLimit(RLIMIT_CORE, 0);
  ReplyHeader header;
  Bytes reply;
  try {
    reply = work();
  } catch (const std::exception&) {
    const Error error = currentError();
    header.code = static_cast<std::uint64_t>(error.code());
    append(reply, asBytes(error.what()));
  }
  header.bytes = reply.size();
  std::fwrite(&header, sizeof header, 1, output.get());
  std::fwrite(reply.data(), 1, reply.size(), output.get());
  return static_cast<int>(header.code);
}

void limitResources(std::uint64_t seconds, std::uint64_t bytes) {
  lowerLimit(RLIMIT_CPU, seconds);
  // AddressSanitizer reserves terabytes of address space, which would exceed any limit.
  const bool hasAddressSanitizer = ::dlsym(RTLD_DEFAULT, "__asan_init") != nullptr;
  if (!hasAddressSanitizer) lowerLimit(RLIMIT_DATA, bytes);
}

}  // namespace feltbake
