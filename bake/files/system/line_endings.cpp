#include "system/line_endings.hpp"

#include "base/limits.hpp"

namespace feltbake {

Bytes withLfLineEndings(Bytes bytes) {
  const std::string_view text = asText(bytes);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\0' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) return bytes;
  }
  std::erase(bytes, '\r');
  return bytes;
}

bool hasSha256(const fs::path& path, const std::string& hash) {
  if (sha256OfFile(path) == hash) return true;
  if (fs::file_size(path) > limits::kImageFileBytes || isLfsPointer(path)) return false;
  return sha256(withLfLineEndings(readFile(path, limits::kImageFileBytes))) == hash;
}

}  // namespace feltbake
