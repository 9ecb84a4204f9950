#pragma once

#include "config/config.hpp"
#include "texture/texture.hpp"

namespace feltbake {

struct Nap {
  Texture texture;                 ///< level 0 of napLayers
  std::array<float, 2> meanLight;  ///< Material::napMeanLight
};

/// Grows the tile's strands, draws them into layers, and shades each layer by those above it.
/// `onLayer` hears of each that is done.
Nap bakeNap(const Config& config, double tileMm, const std::function<void()>& onLayer);

}  // namespace feltbake
