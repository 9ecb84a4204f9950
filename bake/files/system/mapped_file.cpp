#include "system/mapped_file.hpp"

#include <sys/mman.h>

namespace feltbake {

MappedFile::MappedFile(const fs::path& path, std::uint64_t limitBytes) {
  const std::uint64_t size = fs::file_size(path);
  // Oversized and very small files go to readFile(), which refuses the former and recognises Git
  // LFS pointers among the latter.
  void* start =
      size > limitBytes || size <= kMaxLfsPointerBytes
          ? MAP_FAILED
          : ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, File::open(path).descriptor(), 0);
  if (start != MAP_FAILED) {
    mapped_ = {static_cast<std::uint8_t*>(start), size};
  } else {
    fallbackBytes_ = readFile(path, limitBytes);
  }
}

MappedFile::~MappedFile() {
  if (!mapped_.empty()) ::munmap(mapped_.data(), mapped_.size());
}

void MappedFile::release() const {
  if (!mapped_.empty()) ::madvise(mapped_.data(), mapped_.size(), MADV_DONTNEED);
}

}  // namespace feltbake
