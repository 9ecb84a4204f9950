// Lowers a config's detail for quick previews.
#include "config/draft.hpp"

namespace feltbake {

Config withMaxMapWidth(Config config, int width) {
  config.resolution = std::min(config.resolution, width);
  for (int& mapWidth : config.mapResolutions) mapWidth = std::min(mapWidth, width);
  return config;
}

Config draftOf(Config config) {
  // A square map of a given width has twice the texels of an equirectangular one, so it is
  // narrower.
  const bool isSquare = mapHeight(config.mapping, 2) == 2;
  config = withMaxMapWidth(config, isSquare ? 384 : 512);
  config.nap.resolution = std::min(config.nap.resolution, 256);
  config.loft.perCm2 = std::min(config.loft.perCm2, 30.0);
  config.strays.fuzz = std::min(config.strays.fuzz, 20000);
  return config;
}

}  // namespace feltbake
