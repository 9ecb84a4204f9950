// Recognises and backs up files that a user has edited, so that no output destroys that work.
#pragma once

#include <optional>

#include "system/files.hpp"

namespace feltbake {

/// Returns whether the content of `path` is a prefix of the content of `whole`, as it is when a
/// file has been truncated.
bool isTruncatedCopyOf(const fs::path& path, const fs::path& whole);

/// Links or copies `path` to an unused name in the same folder, such as "albedo.kept.png", and
/// returns that name. A symbolic link is copied as a link.
fs::path makeBackup(const fs::path& path);

/// Returns whether a map, file of fibre curves, mesh or image names feltbake as its writer.
bool hasFeltbakeSignature(const fs::path& path);

/// Works like replaceFile(), but first backs up an existing file for which `isOurs` is false.
/// Returns a note for the user if it made a backup.
std::optional<std::string> replaceKeepingUsersFile(const fs::path& path, ByteView bytes,
                                                   bool (*isOurs)(const fs::path&));

}  // namespace feltbake
