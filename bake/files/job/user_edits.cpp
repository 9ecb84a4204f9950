// Recognises and backs up files that a user has edited, so that no output destroys that work.
#include "job/user_edits.hpp"

#include <algorithm>
#include <fstream>

#include "base/limits.hpp"
#include "system/mapped_file.hpp"
#include "system/paths.hpp"

namespace feltbake {

bool isTruncatedCopyOf(const fs::path& path, const fs::path& whole) {
  constexpr std::streamsize kChunkBytes = 1 << 16;
  std::ifstream prefixStream(path, std::ios::binary);
  std::ifstream wholeStream(whole, std::ios::binary);
  std::vector<char> prefixChunk(kChunkBytes);
  std::vector<char> wholeChunk(kChunkBytes);
  while (prefixStream) {
    const std::streamsize count = prefixStream.read(prefixChunk.data(), kChunkBytes).gcount();
    if (!wholeStream.read(wholeChunk.data(), count) ||
        !std::equal(prefixChunk.data(), prefixChunk.data() + count, wholeChunk.data()))
      return false;
  }
  return prefixStream.eof();
}

fs::path makeBackup(const fs::path& path) {
  fs::path backup = unusedTaggedName(path, "kept");
  if (fs::is_symlink(path)) {
    fs::copy_symlink(path, backup);
  } else {
    linkOrCopy(path, backup);
  }
  return backup;
}

bool hasFeltbakeSignature(const fs::path& path) {
  constexpr std::size_t kSearchBytes = 1024;
  if (!fs::is_regular_file(path) || fs::file_size(path) > limits::kBakeFileBytes ||
      isLfsPointer(path))
    return false;
  const MappedFile mapped(path, limits::kBakeFileBytes);
  const std::string_view file = asText(mapped.bytes());
  const auto startsWithAny = [&](std::initializer_list<std::string_view> signatures) {
    return std::ranges::any_of(signatures, [&](auto start) { return file.starts_with(start); });
  };
  // These are the magic numbers of feltbake's two files of fibre curves, and of its mesh file.
  if (startsWithAny({"FELTSTR", "FELTLOF", "FELTMSH"})) return true;
  std::string_view metadata;
  // KTX2, PNG, EXR and JPEG files name their writer near the start, and GIF and WebP files near the
  // end.
  if (startsWithAny({"\xabKTX", "\x89PNG", "v/1\x01", "\xff\xd8"}))
    metadata = file.substr(0, kSearchBytes);
  if (startsWithAny({"GIF8", "RIFF"}))
    metadata = file.substr(file.size() - std::min(file.size(), kSearchBytes));
  return metadata.find("feltbake ") != std::string_view::npos;
}

std::optional<std::string> replaceKeepingUsersFile(const fs::path& path, ByteView bytes,
                                                   bool (*isOurs)(const fs::path&)) {
  const fs::path real = followLinks(path);
  const bool isPointer = isLfsPointer(real);
  std::error_code ignored;
  if (!fs::is_regular_file(real, ignored) || fs::is_empty(real) || (!isPointer && isOurs(real))) {
    replaceFile(path, bytes);
    return std::nullopt;
  }
  const fs::path backup = makeBackup(real);
  try {
    replaceFile(path, bytes);
  } catch (const Error&) {
    fs::remove(backup, ignored);  // The original is still in place.
    throw;
  }
  return fmt::format("{} was {}, so it is kept as {}", real.string(),
                     isPointer ? "a Git LFS pointer" : "not as feltbake writes it",
                     backup.filename().string());
}

}  // namespace feltbake
