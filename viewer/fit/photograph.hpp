// Reads a photograph, at no higher a resolution than each step of the fit needs.
#pragma once

#include "fit/ball_image.hpp"
#include "runtime/size.hpp"
#include "system/files.hpp"

namespace feltbake::fit {

class Photograph {
 public:
  /// Throws if the file cannot be read, or is larger than feltview can draw.
  explicit Photograph(const fs::path& path);

  /// Returns the size in pixels, after any rotation that the file asks for.
  [[nodiscard]] Size size() const { return size_; }
  /// Returns the whole picture, shrunk if either side is longer than `longestSide`.
  [[nodiscard]] ColorImage overview(int longestSide) const;

  struct Crop {
    BallImage image;
    Vector2f origin;  ///< The position of the crop's corner, in the photograph's pixels.
    float scale;      ///< The number of the crop's pixels for each of the photograph's.

    /// Converts a circle from the crop's pixels to the photograph's.
    [[nodiscard]] Circle inPhotograph(const Circle& circle) const {
      return {origin + circle.centre / scale, circle.radius / scale};
    }
  };
  /// Returns the ball at `outline`, which is in the photograph's pixels. Where the crop extends
  /// past the photograph, the nearest pixels are repeated.
  [[nodiscard]] Crop crop(const Circle& outline) const;

 private:
  Bytes file_;
  Size size_;
};

}  // namespace feltbake::fit
