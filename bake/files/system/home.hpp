#pragma once

#include <cstdlib>
#include <string>

namespace feltbake {

/// `path` with the home folder in place of a leading `~`, as a shell would give it.
inline std::string expandHome(const std::string& path) {
  const char* home = std::getenv("HOME");
  const bool isHome = path == "~" || path.starts_with("~/");
  return isHome && home != nullptr && *home != '\0' ? home + path.substr(1) : path;
}

}  // namespace feltbake
