// Declarations shared by the files that define the subcommands and their flags.
#pragma once

#include "system/command_line.hpp"

namespace feltbake {

using Action = std::function<ExitCode()>;
/// Maps each subcommand to the action that runs when the user chooses it.
using Actions = std::map<const CLI::App*, Action>;

/// The help text of each argument that names a bake.
inline constexpr const char* kBakeHelp = "The folder of a bake, or its manifest file";

/// Adds one subcommand to `parent` for each engine, and registers its action in `actions`.
void addExports(CLI::App& parent, Actions& actions);

}  // namespace feltbake
