#pragma once

#include <string>

#include "runtime/size.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// The user's photograph, upright and in sRGB, to go behind the subject.
class Backplate {
 public:
  /// Throws if the file cannot be read.
  explicit Backplate(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  /// The size of a screenshot that is given no other.
  [[nodiscard]] Size size() const { return size_; }

  /// As much of its middle as has the shape of `picture`, at that size. Alpha is straight.
  [[nodiscard]] Texture filling(Size picture) const;

 private:
  void decode(int longestSide) const;

  std::string path_;
  Bytes file_;
  Size size_;
  mutable Texture photograph_;  ///< decoded only as large as the pictures so far have needed
};

}  // namespace feltbake
