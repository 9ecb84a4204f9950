#include "system/process.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "base/features.hpp"
#include "base/version.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// A module is a shared library that is loaded on first use. Each is built only if its feature, a
/// CMake option, is switched on.
constexpr std::pair<std::string_view, Feature> kFeatureOfModule[] = {
    {"svg", features::kSvg},
    {"text", features::kText},
    {"images", features::kOpenImageIo},
    {"blocks", features::kBlockFormats},
};

}  // namespace

int runProgram(std::string_view program, const std::function<ExitCode()>& action) {
  // This filter lets a thread silence the messages that third-party libraries print.
  QuietStderr::install();
  // With SIGXFSZ ignored, a write past the file-size limit returns an error that can be reported,
  // instead of killing the process.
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

std::filesystem::path programPath() {
  std::error_code unknown;
  return std::filesystem::canonical("/proc/self/exe", unknown);
}

bool canRedrawStderr() {
  const char* terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void* moduleSymbol(const std::string& module, const char* symbol) {
  for (const auto& [name, feature] : kFeatureOfModule) {
    if (name == module && !feature.isEnabled) throw missingFeatureError(feature);
  }
  // The build tree has the same layout as an installation.
  const std::filesystem::path path =
      programPath().parent_path() / fmt::format("../lib/feltbake/{}-{}.so", module, kVersion);
  void* library = ::dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* address = library != nullptr ? ::dlsym(library, symbol) : nullptr;
  if (address == nullptr) {
    throw ioError("cannot load the {} module, which is installed with this program: {}", module,
                  ::dlerror());
  }
  return address;
}

}  // namespace feltbake
