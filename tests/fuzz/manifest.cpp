#include "format/manifest.hpp"

#include "fuzz.hpp"

void feltbake::test::fuzz(ByteView input) {
  const Manifest manifest = parseManifest(input);
  for (const FileEntry& file : listFiles(manifest)) {
    require(file.path[0] != '/' && ("/" + file.path + "/").find("/../") == std::string::npos);
  }
  require(!formatManifest(manifest).empty());
}
