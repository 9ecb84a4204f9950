// With core.autocrlf, Git checks text files out with CRLF line endings. Everything that feltbake
// writes has LF endings, and a file that differs only in this way counts as unchanged.
#pragma once

#include "system/files.hpp"

namespace feltbake {

/// Converting to CRLF makes a file at most this many times larger.
inline constexpr std::uint64_t kMaxCrlfGrowth = 2;

/// Replaces each CRLF with LF. Bytes that Git treats as binary, because they contain a NUL or a
/// lone CR, are returned unchanged.
Bytes withLfLineEndings(Bytes bytes);

/// Returns whether a regular file has this SHA-256, either as it is or with LF line endings.
bool hasSha256(const fs::path& path, const std::string& hash);

}  // namespace feltbake
