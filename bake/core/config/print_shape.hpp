// Works out a decal's printed size and position, once the proportions of its image are known.
#pragma once

#include "config/decal.hpp"

namespace feltbake {

/// The proportions of a decal's image. Each is a fraction of the image's width.
struct PrintShape {
  double aspect = 1;     ///< The image's height.
  double capHeight = 1;  ///< The height of a text's capitals, or of a whole image.
  double rise = 0;       ///< How far the image's centre lies above the middle of the capitals.
};

/// Returns `decal` with `widthMm` set to the printed width of its image, and with `xMm` and `yMm`
/// at the centre of that image.
Decal asPrinted(Decal decal, const PrintShape& shape);

}  // namespace feltbake
