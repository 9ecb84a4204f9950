#include "job/user_edits.hpp"

#include <algorithm>
#include <fstream>

#include "system/paths.hpp"

namespace feltbake {

bool isStartOf(const fs::path& path, const fs::path& whole) {
  using Letters = std::istreambuf_iterator<char>;
  std::ifstream part(path, std::ios::binary);
  std::ifstream all(whole, std::ios::binary);
  return part &&
         std::mismatch(Letters(part), Letters(), Letters(all), Letters()).first == Letters();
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
