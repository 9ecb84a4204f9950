#include "system/temporary_file.hpp"

#include <random>

namespace feltbake {

TemporaryFile::TemporaryFile(ByteView bytes) {
  // Creating a folder fails if the name is taken, so no other user can have prepared it.
  std::random_device random;
  do {
    folder_ = fs::temp_directory_path() / fmt::format("feltbake-{:08x}{:08x}", random(), random());
  } while (!fs::create_directory(folder_));
  try {
    fs::permissions(folder_, fs::perms::owner_all);
    File::create(path()).write(bytes);
  } catch (const std::exception&) {
    fs::remove_all(folder_);
    throw;
  }
}

TemporaryFile::~TemporaryFile() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

}  // namespace feltbake
