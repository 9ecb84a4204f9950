#pragma once

#include <map>
#include <string>

namespace feltbake::importing {

/// Maps the names that Assimp gives to nodes and meshes back to their original names in the file.
struct OriginalNames {
  std::map<std::string, std::string> nodes, meshes;
};

}  // namespace feltbake::importing
