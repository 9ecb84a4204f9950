#include "job/user_edits.hpp"

#include <algorithm>
#include <fstream>

#include "base/limits.hpp"
#include "system/mapped_file.hpp"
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

bool isSignedByUs(const fs::path& path) {
  constexpr std::size_t kSearchBytes = 1024;
  if (!fs::is_regular_file(path) || fs::file_size(path) > limits::kBakeFileBytes ||
      isLfsPointer(path))
    return false;
  const MappedFile mapped(path, limits::kBakeFileBytes);
  const std::string_view file = asText(mapped.bytes());
  const auto startsWithAny = [&](std::initializer_list<std::string_view> signatures) {
    return std::ranges::any_of(signatures, [&](auto start) { return file.starts_with(start); });
  };
  if (startsWithAny({"FELTSTR", "FELTLOF", "FELTMSH"})) return true;
  std::string_view metadata;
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
  std::error_code absent;
  if (!fs::is_regular_file(real, absent) || fs::is_empty(real) || (!isPointer && isOurs(real))) {
    replaceFile(path, bytes);
    return std::nullopt;
  }
  const fs::path kept = keepAside(real);
  try {
    replaceFile(path, bytes);
  } catch (const Error&) {
    fs::remove(kept, absent);  // The file still has its own name.
    throw;
  }
  return fmt::format("{} was {}, so it is kept as {}", real.string(),
                     isPointer ? "a Git LFS pointer" : "not as feltbake writes it",
                     kept.filename().string());
}

}  // namespace feltbake
