#include "base/error.hpp"

#include <csignal>
#include <cstdio>
#include <new>

namespace feltbake {

Error currentError() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {ExitCode::io, "out of memory"};
  } catch (const std::exception& error) {
    return {ExitCode::io, error.what()};
  }
}

int runProgram(std::string_view program, const std::function<ExitCode()>& action) {
  // A file-size limit then fails the write, which can be reported, instead of killing us.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const ExitCode code = action();
    if (std::fflush(stdout) != 0) throw ioError("cannot write to standard output");
    return static_cast<int>(code);
  } catch (const std::exception&) {
    const Error error = currentError();
    std::fputs(fmt::format("{}: error: {}\n", program, error.what()).c_str(), stderr);
    return static_cast<int>(error.code());
  }
}

}  // namespace feltbake
