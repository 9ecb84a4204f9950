#pragma once

#include <map>
#include <string>

namespace feltbake::importing {

/// What a file calls its nodes and meshes, by the names that Assimp gives them.
struct OwnNames {
  std::map<std::string, std::string> nodes, meshes;
};

}  // namespace feltbake::importing
