#pragma once

namespace feltbake {

/// The size of an image, in pixels.
struct Size {
  int width = 0;
  int height = 0;

  bool operator==(const Size&) const = default;
};

}  // namespace feltbake
