#pragma once

#include <string>

#include "runtime/size.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// A photograph that the user supplies as the background. It is held upright and in sRGB.
class Backplate {
 public:
  /// Throws if the file cannot be read.
  explicit Backplate(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Returns the photograph's size, which is also the default size of a screenshot.
  [[nodiscard]] Size size() const { return size_; }

  /// Returns the photograph, cropped about its centre to the aspect ratio of `imageSize` and
  /// resized to it. The alpha is straight.
  [[nodiscard]] Texture fittedTo(Size imageSize) const;

 private:
  void decode(int longestSide) const;

  std::string path_;
  Bytes file_;  ///< The file's contents, still encoded.
  Size size_;
  /// The photograph, decoded only at the size that has been needed so far.
  mutable Texture photograph_;
};

}  // namespace feltbake
