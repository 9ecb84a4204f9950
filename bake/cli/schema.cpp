#include "asset/manifest.hpp"
#include "cli/commands.hpp"
#include "config/describe.hpp"

namespace feltbake {

ExitCode schemaCommand(const std::string& kind) {
  fmt::print("{}", kind == "config"     ? configSchema()
                   : kind == "manifest" ? manifestSchema()
                                        : configReference());
  return ExitCode::success;
}

}  // namespace feltbake
