#pragma once

#include <fmt/format.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace feltbake {

/// The exit codes of feltbake and feltview. `different` means that a comparison found a difference,
/// `io` that a file or the system failed, and `noContext` that no OpenGL context could be created.
enum class ExitCode { success = 0, different = 1, badInput = 2, io = 3, noContext = 4 };

/// A failure that the user can act on. Its message names the cause.
class Error : public std::runtime_error {
 public:
  Error(ExitCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  [[nodiscard]] ExitCode code() const { return code_; }

 private:
  ExitCode code_;
};

template <class... Args>
Error inputError(fmt::format_string<Args...> text, Args&&... args) {
  return {ExitCode::badInput, fmt::format(text, std::forward<Args>(args)...)};
}

template <class... Args>
Error ioError(fmt::format_string<Args...> text, Args&&... args) {
  return {ExitCode::io, fmt::format(text, std::forward<Args>(args)...)};
}

/// Runs `action`. If it throws an Error, rethrows that error with "`subject`: " before its message.
template <class Action>
auto withErrorContext(std::string_view subject, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error(error.code(), fmt::format("{}: {}", subject, error.what()));
  }
}

/// Converts the exception that is being handled to an Error. Call this only inside a catch block.
Error currentError();

}  // namespace feltbake
