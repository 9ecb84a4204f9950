#pragma once

#include "surface/surface.hpp"

namespace feltbake {

/// Side of the tile: nap.tileMm, rounded on a swatch so that both repeat together.
inline double napTileMm(const Config& config, const Surface& surface) {
  const double periodMm = surface.facts.periodMm;
  if (periodMm == 0) return config.nap.tileMm;
  return periodMm / std::max(1.0, std::round(periodMm / config.nap.tileMm));
}

/// Thickness of the nap where nothing presses or lifts it.
inline double napThicknessMm(const Config& config) {
  const NapConfig& nap = config.nap;
  return nap.heightMm * (nap.style == NapStyle::cones
                             ? portable::sinCos(nap.cones.leanDeg * kRadiansPerDegree).cos
                             : 1);
}

/// Material::napSink.
inline float napSinkOf(const Config& config) {
  return config.nap.style == NapStyle::cones ? 0.6F : 0.25F;
}

}  // namespace feltbake
