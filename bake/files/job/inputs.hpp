// Reads configs, and the images and fonts that they name, from the disk.
#pragma once

#include <map>

#include "config/image_source.hpp"
#include "config/load.hpp"

namespace feltbake {

/// Returns the file access through which a ConfigBuilder reads from the disk.
const ConfigFiles& diskFiles();

/// A config and the contents of the images and fonts that it names. The files are renamed by their
/// content hash, so the config no longer depends on any path, and a bake can include copies of
/// them.
struct BakeInputs {
  Config config;
  std::map<std::string, Bytes> images;         ///< Images and fonts, by their names in `config`.
  std::map<std::string, std::string> origins;  ///< Each file's original path, for messages.
  std::shared_ptr<ImageCache> cache = {};      ///< Optional; it speeds up repeated bakes.

  /// Returns a source that decodes `images` on demand. The source must not outlive this object.
  [[nodiscard]] ImageSource source() const;
};

/// Reads each image and font that `config` names, once.
BakeInputs readInputs(Config config);

}  // namespace feltbake
