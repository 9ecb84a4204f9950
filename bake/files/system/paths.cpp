#include "system/paths.hpp"

#include "system/os.hpp"

namespace feltbake {

bool entryExists(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

fs::path followLinks(fs::path path) {
  constexpr int kMaxLinks = 40;  // The same limit as Linux has.
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(path, ignored); ++links) {
    if (links == kMaxLinks) throw ioError("cannot follow {}: its links form a loop", path.string());
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

fs::path realPathOf(const fs::path& path) {
  // "missing/../link" will refer to the link once the missing folder has been created. The first
  // pass removes "missing/..", and the second follows the link.
  fs::path real = fs::absolute(path);
  for (int pass = 0; pass < 2; ++pass) {
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(followLinks(real), error);
    if (!error) real = resolved;
  }
  return real;
}

bool isSameFile(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  if (fs::exists(a, ignored) && fs::exists(b, ignored)) return fs::equivalent(a, b, ignored);
  try {
    return os::isSameSpelling(followLinks(a).filename(), followLinks(b).filename()) &&
           os::isSameSpelling(realPathOf(a), realPathOf(b));
  } catch (const Error&) {
    return false;  // A loop of links refers to no file.
  }
}

fs::path taggedName(const fs::path& path, std::string_view tag, int number) {
  return path.parent_path() / fmt::format("{}.{}{}{}", path.stem().string(), tag,
                                          number > 1 ? fmt::format("-{}", number) : "",
                                          path.extension().string());
}

fs::path unusedTaggedName(const fs::path& path, std::string_view tag) {
  int number = 1;
  while (entryExists(taggedName(path, tag, number))) ++number;
  return taggedName(path, tag, number);
}

bool isReadOnly(const fs::path& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  // The root user always has access, so the permission bits are checked too.
  const fs::perms writeBits =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  return fs::exists(status) &&
         ((status.permissions() & writeBits) == fs::perms::none || !os::hasWriteAccess(path));
}

}  // namespace feltbake
