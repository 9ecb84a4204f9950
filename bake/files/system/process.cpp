#include "system/process.hpp"

#include "base/features.hpp"
#include "base/version.hpp"
#include "system/os.hpp"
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
  os::prepareProcess();
  QuietStderr::install();
  try {
    const ExitCode code = action();
    if (std::fflush(stdout) != 0) throw ioError("cannot write to standard output");
    return static_cast<int>(code);
  } catch (const std::exception&) {
    const Error error = currentError();
    std::fputs(fmt::format("{}: error: {}\n", program, error.what()).c_str(), messageStream());
    return static_cast<int>(error.code());
  }
}

void* moduleSymbol(const std::string& module, const char* symbol) {
  for (const auto& [name, feature] : kFeatureOfModule) {
    if (name == module && !feature.isEnabled) throw missingFeatureError(feature);
  }
  // The build tree has the same layout as an installation.
  const fs::path path =
      os::programPath().parent_path() / fmt::format("../lib/feltbake/{}-{}", module, kVersion);
  std::string reason;
  void* address = os::loadSymbol(path, symbol, reason);
  if (address == nullptr) {
    throw ioError("cannot load the {} module, which is installed with this program: {}", module,
                  reason);
  }
  return address;
}

}  // namespace feltbake
