#pragma once

#include "surface/surface.hpp"

namespace feltbake {

/// The shading constants that follow from the config: all but those that are measured
/// from the maps and the loft, which keepMeasured() carries over.
Material materialOf(Config config, const Surface& surface);

void keepMeasured(const Material& baked, Material& material);

/// `color` under a film of water, which traps light so that the dye absorbs more of it.
inline float wetted(float color, float water) {
  constexpr float kEscapes = 0.56F;  // at each try; these two are chosen by eye
  constexpr float kTurnedBack = 0.36F;
  return color + (color * kEscapes / (1 - kTurnedBack * color) - color) * water;
}

}  // namespace feltbake
