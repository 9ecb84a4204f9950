#pragma once

#include "system/os.hpp"

namespace feltbake {

/// Returns `path` with a leading `~` replaced by the home folder, as a shell would.
inline std::string expandHome(const std::string& path) {
  const std::string home = os::homeFolder().string();
  const bool isHome = path.starts_with('~') && (path.size() == 1 || path[1] == '/' ||
                                                path[1] == fs::path::preferred_separator);
  return isHome && !home.empty() ? home + path.substr(1) : path;
}

}  // namespace feltbake
