// A file in a bake's folder that somebody has worked on is theirs, whatever it is called.
#pragma once

#include <optional>

#include "system/files.hpp"

namespace feltbake {

/// Whether all that `path` holds is the start of `whole`, as when a file has been cut off.
bool isStartOf(const fs::path& path, const fs::path& whole);

/// Gives `path` a second name beside it, such as "albedo.kept.png", and returns that. A symbolic
/// link stays one.
fs::path keepAside(const fs::path& path);

/// Whether a map, strand file, mesh or picture names feltbake as its writer.
bool isSignedByUs(const fs::path& path);

/// Like replaceFile(), but a file that fails `isOurs` is first kept under another name. In that
/// case it returns a note for the user.
std::optional<std::string> replaceKeepingUsersFile(const fs::path& path, ByteView bytes,
                                                   bool (*isOurs)(const fs::path&));

}  // namespace feltbake
