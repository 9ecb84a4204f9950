#include "edit/recovery_file.hpp"

#include "system/home.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kTag = "unsaved";

fs::path stateFolder() {
  const char* chosen = std::getenv("XDG_STATE_HOME");
  const bool isChosen = chosen != nullptr && *chosen != '\0';
  return fs::path(isChosen ? chosen : expandHome("~/.local/state")) / "feltbake";
}

}  // namespace

RecoveryFile::RecoveryFile(const fs::path& config)
    : places_{config, stateFolder() / config.filename()} {}

fs::path RecoveryFile::findEarlier() const {
  for (const fs::path& place : places_) {
    fs::path path = taggedName(place, kTag);
    if (path != path_ && isThere(path)) return path;
  }
  return {};
}

void RecoveryFile::write(const std::string& text) {
  if (!path_.empty()) {
    if (text != text_ || !isThere(path_)) replaceFile(path_, asBytes(text));
    text_ = text;
    return;
  }
  for (const fs::path& place : places_) {
    try {
      const fs::path path = freeTaggedName(place, kTag);
      replaceFile(path, asBytes(text));
      path_ = path;
      text_ = text;
      return;
    } catch (const Error&) {
      if (&place == &places_.back()) throw;
    }
  }
}

void RecoveryFile::remove() {
  std::error_code ignored;
  if (!path_.empty()) fs::remove(path_, ignored);
  path_.clear();
}

}  // namespace feltbake
