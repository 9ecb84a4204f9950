// What a path names, once its links are followed.
#pragma once

#include "system/files.hpp"

namespace feltbake {

/// Whether anything has this name, even a link that leads nowhere.
bool isThere(const fs::path& path);

/// Where `path` leads, even if nothing is there yet. Links among its folders are left as they are.
fs::path followLinks(fs::path path);

/// The same as an absolute path with no link in it.
fs::path realPathOf(const fs::path& path);

/// Whether both lead to one file, by symbolic or hard links, or would if it were made.
bool isSameFile(const fs::path& a, const fs::path& b);

/// "a/b.png" as "a/b.TAG.png" or, from 2 on, as "a/b.TAG-2.png".
fs::path taggedName(const fs::path& path, std::string_view tag, int number = 1);
/// The first of those that nothing has.
fs::path freeTaggedName(const fs::path& path, std::string_view tag);

/// Whether the file is there and marked read-only, or is not ours to write.
bool isReadOnly(const fs::path& path);

}  // namespace feltbake
