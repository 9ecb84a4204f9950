// How large a decal prints, and where, once its picture is known.
#pragma once

#include "config/decal.hpp"

namespace feltbake {

/// A picture's measures, each as a share of its width.
struct PrintShape {
  double tallness = 1;   ///< its height
  double capHeight = 1;  ///< what `heightMm` measures: a text's capitals, or all of an image
  double rise = 0;       ///< how far its centre lies above the middle of those capitals
};

/// The decal with the `widthMm` that its picture takes, and with `xMm` and `yMm` at that picture's
/// centre.
Decal asPrinted(Decal decal, const PrintShape& shape);

}  // namespace feltbake
