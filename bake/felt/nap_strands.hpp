#pragma once

#include "surface/surface.hpp"

namespace feltbake {

/// A strand of the repeating tile. x and y are millimetres along u and v, and may run past the
/// tile's edges; z is a share of the nap's thickness, and is below 0 inside the mat.
struct NapStrand {
  std::vector<std::array<float, 4>> points;  ///< x, y, z, and the light it catches there, about 1
  float rootWidthMm;
  float tipWidthMm;
};

/// Side of the tile: nap.tileMm, rounded on a swatch so that both repeat together.
double napTileMm(const Config& config, const Surface& surface);

/// Thickness of the nap where nothing presses or lifts it.
double napThicknessMm(const Config& config);

/// Material::napSink.
inline float napSinkOf(const Config& config) {
  return config.nap.style == NapStyle::cones ? 0.6F : 0.25F;
}

std::vector<NapStrand> growNapStrands(const Config& config, double tileMm);

}  // namespace feltbake
