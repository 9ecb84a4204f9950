#include "config/config.hpp"

namespace feltbake {

TextureShape shapeOf(const Config& config, MapId id) {
  constexpr int kNarrowest = 4;  // for a map with nothing in it
  const PixelFormat format = infoOf(id).format;
  const NapConfig& nap = config.nap;
  if (id == MapId::napLayers) return {format, nap.resolution, nap.resolution, nap.layers};
  const bool hasOwnColor = config.mapping == Mapping::mesh || !config.felt.colorImage.path.empty();
  int width =
      id == MapId::finishOrder ? std::max(config.resolution / 2, kNarrowest) : config.resolution;
  if (id == MapId::print ? config.decals.empty() : id == MapId::ownColor && !hasOwnColor)
    width = kNarrowest;
  if (const int own = config.mapResolutions[static_cast<std::size_t>(id)]; own > 0) width = own;
  return {format, width, mapHeight(config.mapping, width)};
}

}  // namespace feltbake
