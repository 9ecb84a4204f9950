// Fuzzes the parser of a bake's manifest. No path that it accepts may lead outside the bake's
// folder.
#include "format/manifest.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  const Manifest manifest = parseManifest(input);
  for (const FileEntry& file : listFiles(manifest)) {
    require(file.path[0] != '/' && ("/" + file.path + "/").find("/../") == std::string::npos);
  }
  require(!formatManifest(manifest).empty());
}
