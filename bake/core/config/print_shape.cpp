#include "config/print_shape.hpp"

#include <algorithm>

#include "base/portable_math.hpp"

namespace feltbake {

Decal asPrinted(Decal decal, const PrintShape& shape) {
  if (decal.heightMm == 0 && decal.arcDeg == 0) return decal;
  if (decal.heightMm > 0) decal.widthMm = std::min(decal.widthMm, decal.heightMm / shape.capHeight);
  // Placed by its capitals, a text stays on its line whatever its accents, descenders and arc.
  const double riseMm = shape.rise * decal.widthMm;
  const auto [sin, cos] = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
  decal.xMm -= sin * riseMm;
  decal.yMm += cos * riseMm;
  return decal;
}

}  // namespace feltbake
