#include "system/paths.hpp"

#include <unistd.h>

namespace feltbake {

bool isThere(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

fs::path followLinks(fs::path path) {
  constexpr int kMaxLinks = 40;  // as in Linux
  std::error_code absent;
  for (int links = 0; fs::is_symlink(path, absent); ++links) {
    if (links == kMaxLinks) throw ioError("cannot follow {}: its links form a loop", path.string());
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

fs::path realPathOf(const fs::path& path) {
  // "missing/../link" names the link once the folder is made, which takes a second pass to see.
  fs::path real = fs::absolute(path);
  for (int pass = 0; pass < 2; ++pass) {
    std::error_code unreadable;
    const fs::path resolved = fs::weakly_canonical(followLinks(real), unreadable);
    if (!unreadable) real = resolved;
  }
  return real;
}

bool isSameFile(const fs::path& a, const fs::path& b) {
  std::error_code absent;
  if (fs::exists(a, absent) && fs::exists(b, absent)) return fs::equivalent(a, b, absent);
  try {
    return followLinks(a).filename() == followLinks(b).filename() && realPathOf(a) == realPathOf(b);
  } catch (const Error&) {
    return false;  // a loop of links leads to no file
  }
}

fs::path taggedName(const fs::path& path, std::string_view tag, int number) {
  return path.parent_path() / fmt::format("{}.{}{}{}", path.stem().string(), tag,
                                          number > 1 ? fmt::format("-{}", number) : "",
                                          path.extension().string());
}

fs::path freeTaggedName(const fs::path& path, std::string_view tag) {
  int number = 1;
  while (isThere(taggedName(path, tag, number))) ++number;
  return taggedName(path, tag, number);
}

bool isReadOnly(const fs::path& path) {
  std::error_code absent;
  const fs::file_status status = fs::status(path, absent);
  // access() lets root write anything.
  const fs::perms writers =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  return fs::exists(status) &&
         ((status.permissions() & writers) == fs::perms::none || ::access(path.c_str(), W_OK) != 0);
}

}  // namespace feltbake
