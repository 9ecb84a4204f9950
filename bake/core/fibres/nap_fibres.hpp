#pragma once

#include "fibres/grow.hpp"

namespace feltbake {

/// A fibre of the repeating tile. Its places are millimetres along u and v, and may run past the
/// tile's edges. Its heights are shares of the nap's thickness, and are below 0 inside the mat.
struct NapFibre {
  Path points;
  float rootWidthMm;
  float tipWidthMm;
  float tone;       ///< how much light it catches, about 1
  float twistTone;  ///< and how much more for each unit of FibrePoint::twist
};

std::vector<NapFibre> growNap(const Config& config, double tileMm);

}  // namespace feltbake
