// A helper answers on its standard output: an ExitCode, a size, and then its result or its message.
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

struct AnswerHead {
  std::uint64_t code = 0;
  std::uint64_t bytes = 0;
};

struct CloseStream {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, CloseStream>;

/// Starts `words`, and gives its standard output. What it prints besides is not for users.
Stream start(Names words, pid_t& child) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw ioError("cannot make a pipe");
  Stream output(::fdopen(ends[0], "r"));
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  const int error = ::posix_spawn(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  if (error != 0) {
    throw ioError("cannot run {}, which is installed with this program: {}", words[0],
                  std::generic_category().message(error));
  }
  return output;
}

void lowerLimit(int resource, std::uint64_t most) {
  rlimit limit{};
  ::getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, most);
  ::setrlimit(resource, &limit);
}

}  // namespace

Bytes runHelper(const std::string& name, const Names& arguments, std::string_view role) {
  Names words = {programPath().parent_path() /
                 fmt::format("../lib/feltbake/{}-{}", name, kVersion)};
  words.insert(words.end(), arguments.begin(), arguments.end());
  pid_t child = 0;
  Stream output = start(std::move(words), child);
  AnswerHead head;
  bool isWhole = std::fread(&head, sizeof head, 1, output.get()) == 1;
  Bytes answer(isWhole ? head.bytes : 0);
  isWhole = isWhole && std::fread(answer.data(), 1, answer.size(), output.get()) == answer.size();
  output.reset();
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (isWhole && head.code == 0) return answer;
  if (isWhole) throw Error(static_cast<ExitCode>(head.code), std::string(asText(answer)));
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  if (signal == SIGKILL) throw ioError("{} was killed, perhaps for want of memory", role);
  throw inputError("{} {}", role, signal == SIGXCPU ? "did not finish with it" : "crashed on it");
}

int serveAsHelper(const std::function<Bytes()>& work) {
  // Nothing that a library prints may get into the answer.
  const Stream output(::fdopen(::dup(STDOUT_FILENO), "w"));
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  lowerLimit(RLIMIT_CORE, 0);
  AnswerHead head;
  Bytes answer;
  try {
    answer = work();
  } catch (const std::exception&) {
    const Error error = currentError();
    head.code = static_cast<std::uint64_t>(error.code());
    append(answer, asBytes(error.what()));
  }
  head.bytes = answer.size();
  std::fwrite(&head, sizeof head, 1, output.get());
  std::fwrite(answer.data(), 1, answer.size(), output.get());
  return static_cast<int>(head.code);
}

void limitResources(std::uint64_t seconds, std::uint64_t bytes) {
  lowerLimit(RLIMIT_CPU, seconds);
  const bool hasAddressSanitizer = ::dlsym(RTLD_DEFAULT, "__asan_init") != nullptr;
  if (!hasAddressSanitizer) lowerLimit(RLIMIT_DATA, bytes);  // which has reserved terabytes
}

}  // namespace feltbake
