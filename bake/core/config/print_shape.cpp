// Works out a decal's printed size and position. `shape.capHeight` (the height of the capitals) and
// `shape.rise` (how far the image's centre is above their middle) are fractions of the image's
// width.
#include "config/print_shape.hpp"

#include <algorithm>

#include "base/portable_math.hpp"

namespace feltbake {

Decal asPrinted(Decal decal, const PrintShape& shape) {
  if (decal.heightMm == 0 && decal.arcDeg == 0) return decal;
  if (decal.heightMm > 0) decal.widthMm = std::min(decal.widthMm, decal.heightMm / shape.capHeight);
  // Position text by its capitals, so that accents, descenders and an arc do not move its baseline.
  const double riseMm = shape.rise * decal.widthMm;
  const auto [sin, cos] = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
  decal.xMm -= sin * riseMm;
  decal.yMm += cos * riseMm;
  return decal;
}

}  // namespace feltbake
