#pragma once

#include <map>

#include "asset/user_image.hpp"
#include "config/config.hpp"

namespace feltbake {

/// A config with the images that it names, read once. The images are renamed after their content,
/// so the config no longer depends on where anything lies, and a bake can carry them.
struct BakeInputs {
  Config config;
  std::map<std::string, Bytes> images;         ///< by the name that `config` now uses
  std::map<std::string, std::string> origins;  ///< where each came from, for messages

  [[nodiscard]] FloatImage decode(const ImagePath& image, ImageUse use, int longestSide) const;
};

BakeInputs readInputs(Config config);

}  // namespace feltbake
