#pragma once

#include "felt/nap_size.hpp"

namespace feltbake {

/// A strand of the repeating tile. x and y are millimetres along u and v, and may run past the
/// tile's edges; z is a share of the nap's thickness, and is below 0 inside the mat.
struct NapStrand {
  std::vector<std::array<float, 4>> points;  ///< x, y, z, and the light it catches there, about 1
  float rootWidthMm;
  float tipWidthMm;
};

std::vector<NapStrand> growNapStrands(const Config& config, double tileMm);

}  // namespace feltbake
