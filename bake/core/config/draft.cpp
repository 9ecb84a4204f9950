// Lowers a config's detail for quick previews.
//
// The nap is the dense, matted layer of fibres. The loft is the sparse, loose fibres above the nap.
// Strays are the few long fibres that stand clear of the felt.
#include "config/draft.hpp"

namespace feltbake {

Config withMaxMapWidth(Config config, int width) {
  config.resolution = std::min(config.resolution, width);
  for (int& mapWidth : config.mapResolutions) mapWidth = std::min(mapWidth, width);
  return config;
}

Config draftOf(Config config) {
  const bool isSquare = mapHeight(config.mapping, 2) == 2;
  config = withMaxMapWidth(config, isSquare ? 384 : 512);
  config.nap.resolution = std::min(config.nap.resolution, 256);
  config.loft.perCm2 = std::min(config.loft.perCm2, 30.0);
  config.strays.fuzz = std::min(config.strays.fuzz, 20000);
  return config;
}

}  // namespace feltbake
