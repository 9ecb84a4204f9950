// Resolves, compares and derives paths, taking symbolic links into account.
#pragma once

#include "system/files.hpp"

namespace feltbake {

/// Returns whether any directory entry has this name. Unlike fs::exists(), it counts a dangling
/// symbolic link.
bool entryExists(const fs::path& path);

/// Follows symbolic links in the last component of `path`, even if the final target does not exist.
/// Links among the parent folders are left unresolved.
fs::path followLinks(fs::path path);

/// Returns `path` as an absolute path with all symbolic links resolved. The file need not exist.
fs::path realPathOf(const fs::path& path);

/// Returns whether both paths refer to one file, through symbolic or hard links, or would if that
/// file were created.
bool isSameFile(const fs::path& a, const fs::path& b);

/// Turns "a/b.png" into "a/b.TAG.png" or, if `number` is 2 or more, into "a/b.TAG-NUMBER.png".
fs::path taggedName(const fs::path& path, std::string_view tag, int number = 1);
/// Returns the taggedName() with the lowest number that is not in use.
fs::path unusedTaggedName(const fs::path& path, std::string_view tag);

/// Returns whether the file exists and is either marked read-only or not writable by this user.
bool isReadOnly(const fs::path& path);

}  // namespace feltbake
