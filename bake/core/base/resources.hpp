#pragma once

#include <span>
#include <string_view>

#include "base/error.hpp"

namespace feltbake {

/// A file that is embedded in the program, identified by its path in the source tree.
struct Resource {
  std::string_view path;
  std::string_view content;
};

// These functions return the preset configs, the shaders, and the templates that exports write.
// They are defined in the sources that cmake/Embed.cmake generates.
std::span<const Resource> presetResources();
std::span<const Resource> shaderResources();
std::span<const Resource> exportResources();
/// Each of these holds one font. Text decals use the first, and the viewer's panel the second.
std::span<const Resource> letteringFontResources();
std::span<const Resource> panelFontResources();

inline std::string_view resource(std::span<const Resource> resources, std::string_view path) {
  for (const Resource& candidate : resources) {
    if (candidate.path == path) return candidate.content;
  }
  throw inputError("{} is not built into this program", path);
}

}  // namespace feltbake
