// Keeps a copy of the editor's unsaved config. taggedName() inserts `kTag` before the extension, so
// the copy of "my.json" is "my.unsaved.json".
#include "edit/recovery_file.hpp"

#include "system/os.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kTag = "unsaved";

}  // namespace

/// The copy goes beside the config if possible, and otherwise in the state folder. `path_` is this
/// run's copy, and is empty until one is written.
RecoveryFile::RecoveryFile(const fs::path& config)
    : basePaths_{config, os::stateFolder() / "feltbake" / config.filename()} {}

fs::path RecoveryFile::findFromEarlierRun() const {
  for (const fs::path& basePath : basePaths_) {
    fs::path path = taggedName(basePath, kTag);
    if (path != path_ && entryExists(path)) return path;
  }
  return {};
}

void RecoveryFile::write(const std::string& text) {
  if (!path_.empty()) {
    if (text != text_ || !entryExists(path_)) replaceFile(path_, asBytes(text));
    text_ = text;
    return;
  }
  for (const fs::path& basePath : basePaths_) {
    try {
      const fs::path path = unusedTaggedName(basePath, kTag);
      replaceFile(path, asBytes(text));
      path_ = path;
      text_ = text;
      return;
    } catch (const Error&) {
      if (&basePath == &basePaths_.back()) throw;
    }
  }
}

void RecoveryFile::remove() {
  std::error_code ignored;
  if (!path_.empty()) fs::remove(path_, ignored);
  path_.clear();
}

}  // namespace feltbake
