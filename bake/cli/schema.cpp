// `feltbake schema`: prints a JSON Schema, the config keys or the material's GLSL.
#include "cli/commands.hpp"
#include "config/describe.hpp"
#include "format/manifest.hpp"
#include "shading/shader_library.hpp"

namespace feltbake {

ExitCode schemaCommand(const std::string& kind) {
  fmt::print("{}", kind == "config"     ? configSchema()
                   : kind == "manifest" ? manifestSchema()
                   : kind == "keys"     ? configHelp()
                   : kind == "glsl"     ? materialGlsl()
                                        : configReference());
  return ExitCode::success;
}

}  // namespace feltbake
