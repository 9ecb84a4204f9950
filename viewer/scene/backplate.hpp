#pragma once

#include <string>

#include "gl/size.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// The user's photograph, upright and in sRGB, to go behind the subject.
class Backplate {
 public:
  /// Throws if the file cannot be read.
  explicit Backplate(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] Size size() const { return {photograph_.shape.width, photograph_.shape.height}; }

  /// As much of its middle as has the shape of `picture`, at that size. Alpha is straight.
  [[nodiscard]] Texture filling(Size picture) const;

 private:
  std::string path_;
  Texture photograph_;
};

}  // namespace feltbake
