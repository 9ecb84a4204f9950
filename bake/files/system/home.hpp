#pragma once

#include <cstdlib>
#include <string>

namespace feltbake {

/// Returns `path` with a leading `~` replaced by the home folder, as a shell would.
inline std::string expandHome(const std::string& path) {
  const char* home = std::getenv("HOME");
  const bool isHome = path == "~" || path.starts_with("~/");
  return isHome && home != nullptr && *home != '\0' ? home + path.substr(1) : path;
}

}  // namespace feltbake
