#include "config/config.hpp"

namespace feltbake {

TextureShape shapeOf(const Config& config, MapId id) {
  constexpr int kMinWidth = 4;  // The width of a map that has no content.
  const PixelFormat format = infoOf(id).format;
  const NapConfig& nap = config.nap;
  if (id == MapId::napLayers) return {format, nap.resolution, nap.resolution, nap.layers};
  const bool hasOwnColor = config.mapping == Mapping::mesh || !config.felt.colorImage.path.empty();
  // The finish masks (`finishOrder`) are stored at half resolution.
  int width =
      id == MapId::finishOrder ? std::max(config.resolution / 2, kMinWidth) : config.resolution;
  // The print map is empty without decals, and the ownColor map without a model or a colour image.
  if (id == MapId::print ? config.decals.empty() : id == MapId::ownColor && !hasOwnColor)
    width = kMinWidth;
  if (const int explicitWidth = config.mapResolutions[static_cast<std::size_t>(id)];
      explicitWidth > 0)
    width = explicitWidth;
  return {format, width, mapHeight(config.mapping, width)};
}

}  // namespace feltbake
