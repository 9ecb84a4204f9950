#include "system/mapped_file.hpp"

namespace feltbake {

MappedFile::MappedFile(const fs::path& path, std::uint64_t limitBytes) {
  const std::uint64_t size = fs::file_size(path);
  // Oversized and very small files go to readFile(), which refuses the former and recognises Git
  // LFS pointers among the latter.
  if (size <= limitBytes && size > kMaxLfsPointerBytes) mapped_ = map(File::open(path), size);
  if (mapped_.empty()) fallbackBytes_ = readFile(path, limitBytes);
}

}  // namespace feltbake
