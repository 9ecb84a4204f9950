#include "app/reloader.hpp"

namespace feltbake {

Reloader::Reloader(fs::path bake, Names finish)
    : bake_(std::move(bake)), finish_(std::move(finish)) {
  listFilesToWatch();
}

void Reloader::listFilesToWatch() {
  files_ = {manifestPathOf(bake_)};
  loaded_ = stamps();
  const Bake bake = openBake(bake_);
  for (const FileEntry& file : listFiles(bake.manifest)) {
    files_.push_back(bake.folder / file.path);
    loaded_.push_back(stampOf(files_.back()));
  }
}

std::vector<FileStamp> Reloader::stamps() const {
  std::vector<FileStamp> now;
  for (const fs::path& file : files_) now.push_back(stampOf(file));
  return now;
}

std::string Reloader::poll(Renderer& renderer) {
  const std::vector<FileStamp> before = std::exchange(lastSeen_, stamps());
  if (lastSeen_ == loaded_ || lastSeen_ != before) return "";
  try {
    listFilesToWatch();
    renderer.setBake(loadWithFinish(openBake(bake_), finish_));
    return "reloaded " + bake_.string();
  } catch (const std::exception&) {
    return fmt::format("keeping the last good bake: {}", currentError().what());
  }
}

}  // namespace feltbake
