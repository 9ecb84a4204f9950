// `feltbake verify`: checks a bake's files against its manifest.
#include "cli/commands.hpp"
#include "format/compare.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {

ExitCode verifyCommand(const std::string& bake) {
  const Bake opened = openBake(bake);
  const Names problems = verifyBake(opened);
  const std::size_t fileCount = listFiles(opened.manifest).size();
  for (const std::string& problem : problems) fmt::print(messageStream(), "{}\n", problem);
  if (problems.empty()) {
    fmt::print("{}: all {} files match the manifest and decode\n", bake, fileCount);
    return ExitCode::success;
  }
  fmt::print("{}: {} of {} files are missing or damaged\n", bake, problems.size(), fileCount);
  return ExitCode::different;
}

}  // namespace feltbake
