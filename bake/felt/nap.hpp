#pragma once

#include "asset/texture.hpp"
#include "config/config.hpp"

namespace feltbake {

struct Nap {
  Texture texture;                 ///< level 0 of napLayers
  std::array<float, 2> meanLight;  ///< Material::napMeanLight
};

/// Grows the tile's strands, draws them into layers, and shades each layer by those above it.
Nap bakeNap(const Config& config);

}  // namespace feltbake
