#include "cli/commands.hpp"
#include "export/exports.hpp"

namespace feltbake {

ExitCode exportCommand(const std::string& engine, const ExportOptions& options) {
  if (engine == "gltf" && lowerCase(fs::path(options.output).extension().string()) != ".glb") {
    throw inputError("--output: \"{}\" must end in .glb", options.output);
  }
  if (options.segments % 2 != 0) throw inputError("--segments: {} must be even", options.segments);
  const std::string advice = (engine == "gltf"    ? exportGltf
                              : engine == "three" ? exportThree
                                                  : exportBlender)(options);
  fmt::print("wrote {}; {}\n", options.output, advice);
  return ExitCode::success;
}

}  // namespace feltbake
