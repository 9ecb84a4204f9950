// The nap's dimensions, which the maps, the fibres and the material must agree on.
//
// The nap is the dense, matted layer of fibres. A swatch is a flat, repeating square of felt.
#pragma once

#include "surface/surface.hpp"

namespace feltbake {

/// Returns the side of the nap tile. On a swatch, nap.tileMm is rounded so that a whole number of
/// tiles fits into one period.
inline double napTileMm(const Config& config, const Surface& surface) {
  /// The period is the side of a swatch, and is 0 on a surface that does not repeat.
  const double periodMm = surface.facts.periodMm;
  if (periodMm == 0) return config.nap.tileMm;
  return periodMm / std::max(1.0, std::round(periodMm / config.nap.tileMm));
}

/// Returns the nap's thickness where nothing presses or lifts it.
/// For pile (`cones`), nap.heightMm is the length of a cone, which leans from the vertical.
inline double napThicknessMm(const Config& config) {
  const NapConfig& nap = config.nap;
  return nap.heightMm * (nap.style == NapStyle::cones
                             ? portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).cos
                             : 1);
}

/// Returns Material::napSink, the fraction of the nap's thickness that lies below the height map.
inline float napSinkOf(const Config& config) {
  return config.nap.style == NapStyle::cones ? 0.6F : 0.25F;
}

}  // namespace feltbake
