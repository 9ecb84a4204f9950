// Reads feltview's flags from a view file, such as the one that feltfit writes.
#pragma once

#include <CLI/CLI.hpp>

namespace feltbake {

/// Adds --view to `app`. The file is in CLI11's TOML format, with one `flag = value` on each line.
/// Flags on the command line override the file, and the file's paths are relative to its folder.
void addViewOption(CLI::App& app);

}  // namespace feltbake
