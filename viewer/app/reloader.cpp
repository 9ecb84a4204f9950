// Loads a bake again when its files change. A file's stamp is its inode, size and change time.
// `finish_` holds the "KEY=VALUE" changes to the felt's colour, wear, dirt and water, which are
// applied to each bake as it is loaded.
#include "app/reloader.hpp"

namespace feltbake {

Reloader::Reloader(fs::path bake, Names finish)
    : bake_(std::move(bake)), finish_(std::move(finish)) {
  listFilesToWatch();
}

void Reloader::listFilesToWatch() {
  files_ = {manifestPathOf(bake_)};
  loadedStamps_ = currentStamps();
  const Bake bake = openBake(bake_);
  for (const FileEntry& file : listFiles(bake.manifest)) {
    files_.push_back(bake.folder / file.path);
    loadedStamps_.push_back(os::stampOf(files_.back()));
  }
}

std::vector<os::FileStamp> Reloader::currentStamps() const {
  std::vector<os::FileStamp> stamps;
  for (const fs::path& file : files_) stamps.push_back(os::stampOf(file));
  return stamps;
}

std::string Reloader::poll(Renderer& renderer) {
  const std::vector<os::FileStamp> previousStamps = std::exchange(polledStamps_, currentStamps());
  // A reload waits until the files differ from the loaded ones and have stopped changing.
  if (polledStamps_ == loadedStamps_ || polledStamps_ != previousStamps) return "";
  try {
    listFilesToWatch();
    renderer.setBake(loadWithFinish(openBake(bake_), finish_));
    return "reloaded " + bake_.string();
  } catch (const std::exception&) {
    // currentError() is the exception that is being handled.
    return fmt::format("keeping the last good bake: {}", currentError().what());
  }
}

}  // namespace feltbake
