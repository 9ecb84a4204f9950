#include "job/user_edits.hpp"

#include <algorithm>
#include <fstream>

#include "system/paths.hpp"

namespace feltbake {

bool isStartOf(const fs::path& path, const fs::path& whole) {
  constexpr std::streamsize kChunkBytes = 1 << 16;
  std::ifstream part(path, std::ios::binary);
  std::ifstream all(whole, std::ios::binary);
  std::vector<char> found(kChunkBytes);
  std::vector<char> wanted(kChunkBytes);
  while (part) {
    const std::streamsize count = part.read(found.data(), kChunkBytes).gcount();
    if (!all.read(wanted.data(), count) ||
        !std::equal(found.data(), found.data() + count, wanted.data()))
      return false;
  }
  return part.eof();
}

fs::path keepAside(const fs::path& path) {
  fs::path kept = freeTaggedName(path, "kept");
  if (fs::is_symlink(path)) {
    fs::copy_symlink(path, kept);
  } else {
    linkOrCopy(path, kept);
  }
  return kept;
}

}  // namespace feltbake
