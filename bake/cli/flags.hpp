// For the files that declare subcommands and their flags.
#pragma once

#include "system/command_line.hpp"

namespace feltbake {

using Action = std::function<ExitCode()>;
/// What to do for each subcommand, if it is the one given.
using Actions = std::map<const CLI::App*, Action>;

inline constexpr const char* kBakeHelp = "A bake's folder, or its manifest";

/// One subcommand of `parent` for each engine.
void addExports(CLI::App& parent, Actions& actions);

}  // namespace feltbake
