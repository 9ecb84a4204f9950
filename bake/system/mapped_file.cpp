#include "system/mapped_file.hpp"

#include <sys/mman.h>

#include <cerrno>

namespace feltbake {

MappedFile::MappedFile(const fs::path& path, std::uint64_t limitBytes)
    : size_(fs::file_size(path)) {
  if (size_ > limitBytes)
    throw inputError("{} is larger than the limit of {} bytes", path.string(), limitBytes);
  if (size_ == 0) return;
  start_ = ::mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, File::open(path).descriptor(), 0);
  if (start_ == MAP_FAILED)
    throw ioError("cannot read {}: {}", path.string(), std::generic_category().message(errno));
}

MappedFile::~MappedFile() {
  if (size_ > 0) ::munmap(start_, size_);
}

void MappedFile::release() const {
  if (size_ > 0) ::madvise(start_, size_, MADV_DONTNEED);
}

}  // namespace feltbake
