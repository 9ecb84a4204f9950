// Configs and images from the disk.
#pragma once

#include <map>

#include "config/image_source.hpp"
#include "config/load.hpp"

namespace feltbake {

/// Lets a ConfigBuilder read files.
const ConfigFiles& diskFiles();

/// A config with the images that it names, read once. The images are renamed after their content,
/// so the config no longer depends on where anything lies, and a bake can carry them.
struct BakeInputs {
  Config config;
  std::map<std::string, Bytes> images;         ///< by the name that `config` now uses
  std::map<std::string, std::string> origins;  ///< where each came from, for messages
  std::shared_ptr<PictureCache> cache = {};    ///< for a caller that bakes again and again

  /// Decodes them. It must not outlive this.
  [[nodiscard]] ImageSource source() const;
};

BakeInputs readInputs(Config config);

}  // namespace feltbake
