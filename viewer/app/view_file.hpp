// Reads feltview's flags from a view file, such as the one that feltfit writes.
#pragma once

#include <CLI/CLI.hpp>

namespace feltbake {

/// What a view file said about the image, if --size on the command line replaced its size.
struct ReplacedFraming {
  std::string size;
  bool setsBallPx = false;  ///< Whether the file, and not the command line, set --ball-px.
  bool setsBallAt = false;  ///< The same for --ball-at.
};

/// Adds --view to `app`. The file is in CLI11's TOML format, with one `flag = value` on each line.
/// Flags on the command line override the file, and the file's paths are relative to its folder.
/// Parsing fills in `framing`.
void addViewOption(CLI::App& app, ReplacedFraming& framing);

}  // namespace feltbake
