// Packs a bake's maps into the textures that the shaders read, several maps to a texture.
//
// A ball has two panels of felt, front and back; the seamDistance map is positive on the front one.
#include "shading/shader_maps.hpp"

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "shading/felt_colors.hpp"
#include "shading/live_finish.hpp"

namespace feltbake {
namespace {

/// Maps [-1, 1] to an 8-bit normalised value, such that zero is stored exactly.
float encodeSigned(float value) {
  return (128 + 127 * value) / 255;
}

/// Builds the packed textures. Each public function returns one of them.
class Packer {
 public:
  Packer(const Bake& bake, const ShaderMapRequest& request)
      : bake_(bake), maxWidth_(request.maxWidth), hasMips_(request.hasMips) {}

  /// Packs the albedo, with the putty mask minus the ink mask in alpha.
  [[nodiscard]] Texture color() const {
    const int width = widthFor({MapId::albedo, MapId::puttyMask});
    FloatImage image = load(MapId::albedo, width);
    const FloatImage ink = load(MapId::inkMask, width);
    const FloatImage putty = load(MapId::puttyMask, width);
    float* alpha = image.planes()[3];
    for (std::size_t i = 0; i < image.pixels(); ++i)
      alpha[i] = encodeSigned(putty.values[i] - ink.values[i]);
    return encodeWithMips(std::move(image), PixelFormat::rgba8Srgb);
  }

  /// Packs the height, the fibres' density, the nap's thickness and the panel.
  [[nodiscard]] Texture relief() const {
    const int width = widthFor({MapId::height, MapId::fiberDensity, MapId::napHeight});
    FloatImage image = withHeightAndPanel(width, /*heightChannel=*/0);
    copyToChannel(load(MapId::fiberDensity, width), image, /*channel=*/1);
    copyToChannel(load(MapId::napHeight, width), image, /*channel=*/2);
    return encodeWithMips(std::move(image), PixelFormat::rgba8);
  }

  /// Packs the normal's x and y, the ambient occlusion and the roughness.
  [[nodiscard]] Texture surface() const {
    const int width = widthFor({MapId::microNormal, MapId::aoDepth, MapId::roughness});
    FloatImage image = load(MapId::microNormal, width);
    copyToChannel(load(MapId::aoDepth, width), image, /*channel=*/2);
    copyToChannel(load(MapId::roughness, width), image, /*channel=*/3);
    return encodeWithMips(std::move(image), PixelFormat::rgba8);
  }

  /// Packs the lay, the height and the panel. All are smooth, so texels of about 0.2 mm are enough.
  [[nodiscard]] Texture guide() const {
    const float layStrength = bake_.manifest.material.layStrength;
    const int width = std::min(widthFor({MapId::fiberDirection}), 1024);
    FloatImage image = withHeightAndPanel(width, /*heightChannel=*/2);
    const FloatImage lay = load(MapId::fiberDirection, width);
    const Planes planes = image.planes();
    for (std::size_t i = 0; i < image.pixels(); ++i) {
      // The fibres are combed more strongly near the seam, where alpha approaches 0.5:
      // `layStrength` is at most 1, so its square root is larger. Their direction, at the angle a
      // from east, is stored as (cos 2a, sin 2a), because a fibre looks the same from both ends.
      const float strength =
          mix(std::sqrt(layStrength), layStrength, std::abs(2 * planes[3][i] - 1));
      const float east = lay.values[i];
      const float north = lay.values[image.pixels() + i];
      planes[0][i] = encodeSigned(strength * (east * east - north * north));
      planes[1][i] = encodeSigned(strength * 2 * east * north);
    }
    return encodeWithMips(std::move(image), PixelFormat::rgba8);
  }

  [[nodiscard]] Texture nap() const { return asBaked(MapId::napLayers); }

  [[nodiscard]] Texture loft() const { return asBaked(MapId::loftCover); }

  /// Returns the colour of the felt without ink or putty, at a low resolution. "Dye" here means
  /// that whole colour, not the finish's dye mask.
  [[nodiscard]] Texture dye() const {
    return encodeWithMips(feltColors(bake_), PixelFormat::rgba8Srgb);
  }

  /// Packs the finish's masks, which finishTexelAt() in shaders/live_maps.glsl unpacks. The sign of
  /// the wear mask stores the panel.
  [[nodiscard]] Texture finishMasks() const {
    constexpr float kMinWearMask = 0.25F;  // This keeps the value from zero, which has no sign.
    // The map's channels are the dye, wear, dirt and water masks. kFinishMaskRanges gives the mask
    // values that 0 and 1 stand for in each.
    const float maxWearMask = kFinishMaskRanges[1][1];
    const int width = widthFor({MapId::finishOrder});
    FloatImage image = load(MapId::finishOrder, width);
    const FloatImage distance = load(MapId::seamDistance, width);
    const Planes planes = image.planes();
    for (std::size_t i = 0; i < image.pixels(); ++i) {
      const float wearMask =
          (kMinWearMask + maxWearMask * planes[1][i]) / (kMinWearMask + maxWearMask);
      const bool isBackPanel = !bake_.manifest.mesh && distance.values[i] < 0;
      planes[1][i] = 0.5F + (isBackPanel ? -wearMask : wearMask) / 2;
      planes[2][i] = std::sqrt(planes[2][i]);  // Most texels are nearly clean.
    }
    return encodeWithMips(std::move(image), PixelFormat::rgba8);
  }

  /// Returns the decals.
  [[nodiscard]] Texture print() const { return asBaked(MapId::print); }
  /// Returns the own colours, which come from a model or from `felt.colorImage`.
  [[nodiscard]] Texture sourceColors() const { return asBaked(MapId::ownColor); }
  /// Returns the same colours at a low resolution, filled in over the putty.
  [[nodiscard]] Texture filledSourceColors() const {
    return encodeWithMips(ownFeltColors(bake_), PixelFormat::rgba8Srgb);
  }

 private:
  /// Returns a map with its channels unchanged, less any mip levels that are too wide.
  [[nodiscard]] Texture asBaked(MapId id) const {
    const bool needsMips = hasMips_ || bake_.manifest.textures.at(id).shape.width > maxWidth_;
    return needsMips ? limitWidth(loadTexture(bake_, id), maxWidth_) : loadAsStored(bake_, id);
  }

  /// Returns an RGBA image with the height in `heightChannel`. Alpha is above 0.5 on the front
  /// panel and below it on the back, and approaches 0.5 near the seam.
  [[nodiscard]] FloatImage withHeightAndPanel(int width, int heightChannel) const {
    const Material& material = bake_.manifest.material;
    const auto [low, high] = material.heightRangeMm;
    const FloatImage height = load(MapId::height, width);
    const FloatImage distance = load(MapId::seamDistance, width);
    FloatImage image(height.width, height.height, 4);
    const Planes planes = image.planes();
    for (std::size_t i = 0; i < image.pixels(); ++i) {
      planes[heightChannel][i] = (height.values[i] - low) / std::max(high - low, 1e-6F);
      // layFollowMm is the distance from the seam's centreline within which the fibres are combed
      // more strongly. Alpha stays 0.02 away from 0.5, so that rounding cannot change the panel.
      const float awayFromSeam =
          smoothstep(0.5F, 1.2F, std::abs(distance.values[i]) / material.layFollowMm);
      planes[3][i] = 0.5F + std::copysign(mix(0.02F, 0.5F, awayFromSeam), distance.values[i]);
    }
    return image;
  }

  /// Returns the width of the widest of these maps, halved until it is within the request's limit.
  [[nodiscard]] int widthFor(std::initializer_list<MapId> ids) const {
    int width = 0;
    for (const MapId id : ids) width = std::max(width, bake_.manifest.textures.at(id).shape.width);
    while (width > maxWidth_) width /= 2;
    return width;
  }

  [[nodiscard]] FloatImage load(MapId id, int width) const {
    if (bake_.manifest.textures.at(id).shape.width == width)
      return decodeTexture(loadAsStored(bake_, id));
    return resampleTexture(loadTexture(bake_, id), bake_.manifest.mapping, width);
  }

  static void copyToChannel(const FloatImage& from, FloatImage& to, int channel) {
    std::copy(from.values.begin(), from.values.end(), to.planes()[channel]);
  }

  [[nodiscard]] Texture encodeWithMips(FloatImage image, PixelFormat format) const {
    Texture texture = encodeTexture(std::move(image), format);
    if (hasMips_) buildMips(texture, MipRule::mean, bake_.manifest.mapping);
    return texture;
  }

  const Bake& bake_;
  int maxWidth_;
  bool hasMips_;
};

}  // namespace

std::vector<ShaderMap> packShaderMaps(const Bake& bake, const ShaderMapRequest& request) {
  // `isLive` asks for the live finish's maps, and `live` says which of them this bake has.
  // `finishOrder` is the map of the finish masks.
  const bool isLive = request.isLive;
  const LiveFinish live(bake);
  std::vector<ShaderMap> maps;
  std::vector<Texture (Packer::*)() const> packFunctions;
  const auto add = [&](const char* uniform, auto packFunction, bool isWanted = true) {
    if (!isWanted) return;
    maps.push_back({uniform, bake.manifest.mapping, {}});
    packFunctions.push_back(packFunction);
  };
  add("uColorMap", &Packer::color);
  add("uReliefMap", &Packer::relief);
  add("uSurfaceMap", &Packer::surface);
  add("uGuideMap", &Packer::guide);
  add("uNapLayers", &Packer::nap);
  maps.back().mapping = Mapping::tile;
  add("uLoftMap", &Packer::loft);
  add("uDyeMap", &Packer::dye, hasSeveralColors(bake.manifest) && !(isLive && live.hasFinishOrder));
  add("uOrderMap", &Packer::finishMasks, isLive && live.hasFinishOrder);
  add("uPrintMap", &Packer::print, isLive && live.hasPrint);
  add("uOwnMap", &Packer::sourceColors, isLive && live.hasOwnColors);
  add("uOwnFillMap", &Packer::filledSourceColors, isLive && live.hasOwnColors);
  const Packer packer(bake, request);
  forEachIndex(maps.size(), [&](std::size_t i) { maps[i].texture = (packer.*packFunctions[i])(); });
  return maps;
}

}  // namespace feltbake
