#pragma once

#include "outputs/material.hpp"
#include "texture/texture.hpp"

namespace feltbake {

struct TracedStrand {
  /// Millimetres along u and v, which may run past the tile's edges; and a share of the nap's
  /// thickness.
  std::vector<std::array<float, 3>> points;
  float widthMm;
};

/// The strands above the mat, followed through a bake's `napLayers`. They depend on nothing but
/// those texels, so they are the bake's own whichever release made it.
std::vector<TracedStrand> traceNap(const Texture& layers, const Material& material);

}  // namespace feltbake
