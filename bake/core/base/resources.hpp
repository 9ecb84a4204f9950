#pragma once

#include <span>
#include <string_view>

#include "base/error.hpp"

namespace feltbake {

/// A file of the source tree that is built into a program, by its path in that tree.
struct Resource {
  std::string_view path;
  std::string_view content;
};

// Defined in sources that cmake/Embed.cmake writes.
std::span<const Resource> presetResources();
std::span<const Resource> shaderResources();
std::span<const Resource> exportResources();

inline std::string_view resource(std::span<const Resource> resources, std::string_view path) {
  for (const Resource& candidate : resources) {
    if (candidate.path == path) return candidate.content;
  }
  throw inputError("{} is not built into this program", path);
}

}  // namespace feltbake
