// Helpers for batches of texels. A texel's `stepU` and `stepV` are the offsets to its right and
// lower neighbours, in millimetres along the surface's (tangent, bitangent).
#include "surface/sites.hpp"

namespace feltbake {

/// Makes every texel a square with the given side. The bitangent points up, so `stepV` is negative.
void Texels::setSquare(double sideMm) {
  stepU[0].fill(static_cast<float>(sideMm));
  stepU[1].fill(0);
  stepV[0].fill(0);
  stepV[1].fill(static_cast<float>(-sideMm));
}

TexelCoordinates texelsFrom(std::size_t first, int width, int height) {
  TexelCoordinates coordinates;
  auto x = static_cast<int>(first % width);
  auto y = static_cast<int>(first / width);
  for (int i = 0; i < kBatch; ++i) {
    coordinates[0][i] = x;
    coordinates[1][i] = y;
    if (x + 1 < width) {
      ++x;
    } else if (y + 1 < height) {
      x = 0;
      ++y;
    }
  }
  return coordinates;
}

}  // namespace feltbake
