#include "asset/shader_maps.hpp"

#include <tbb/parallel_for.h>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

class Packer {
 public:
  Packer(const Bake& bake, int widest) : bake_(bake), widest_(widest) {}

  [[nodiscard]] Texture color() const {
    const int width = widthFor({MapId::albedo});
    FloatImage image = load(MapId::albedo, width);
    put(load(MapId::inkMask, width), image, 3);
    return finish(std::move(image), PixelFormat::rgba8Srgb);
  }

  [[nodiscard]] Texture relief() const {
    const int width =
        widthFor({MapId::height, MapId::fiberDensity, MapId::napHeight, MapId::puttyMask});
    FloatImage height = load(MapId::height, width);
    const auto [low, high] = bake_.manifest.material.heightRangeMm;
    for (float& value : height.values) value = (value - low) / std::max(high - low, 1e-6F);
    FloatImage panel = load(MapId::seamDistance, width);
    const FloatImage putty = load(MapId::puttyMask, width);
    for (std::size_t i = 0; i < panel.values.size(); ++i) {
      const float away =
          smoothstep(0.7F, 1.0F, std::abs(panel.values[i]) / bake_.manifest.material.layFollowMm);
      panel.values[i] =
          0.5F + std::copysign(mix(0.4F + 0.1F * away, 0.05F, putty.values[i]), panel.values[i]);
    }
    FloatImage image(height.width, height.height, 4);
    put(height, image, 0);
    put(load(MapId::fiberDensity, width), image, 1);
    put(load(MapId::napHeight, width), image, 2);
    put(panel, image, 3);
    return finish(std::move(image), PixelFormat::rgba8);
  }

  [[nodiscard]] Texture surface() const {
    const int width = widthFor({MapId::microNormal, MapId::aoDepth, MapId::roughness});
    FloatImage image = load(MapId::microNormal, width);
    put(load(MapId::aoDepth, width), image, 2);
    put(load(MapId::roughness, width), image, 3);
    return finish(std::move(image), PixelFormat::rgba8);
  }

  /// The lay is smooth, and needs no more than texels of 0.2 mm or so.
  [[nodiscard]] Texture lay() const {
    const Material& material = bake_.manifest.material;
    const int width = std::min(widthFor({MapId::fiberDirection}), 1024);
    FloatImage image = load(MapId::fiberDirection, width);
    const FloatImage distance = load(MapId::seamDistance, width);
    const Planes planes = image.planes();
    for (std::size_t i = 0; i < image.pixels(); ++i) {
      const float free =
          smoothstep(0.4F, 1.0F, std::abs(distance.values[i]) / material.layFollowMm);
      const float strength = mix(std::sqrt(material.layStrength), material.layStrength, free);
      const float east = planes[0][i];
      const float north = planes[1][i];
      planes[0][i] = (128 + 127 * strength * (east * east - north * north)) / 255;
      planes[1][i] = (128 + 127 * strength * 2 * east * north) / 255;
    }
    return finish(std::move(image), PixelFormat::rg8);
  }

  [[nodiscard]] Texture nap() const {
    return limitWidth(loadTexture(bake_, MapId::napLayers), widest_);
  }

 private:
  [[nodiscard]] int widthFor(std::initializer_list<MapId> ids) const {
    int width = 0;
    for (const MapId id : ids) width = std::max(width, bake_.manifest.textures.at(id).shape.width);
    while (width > widest_) width /= 2;
    return width;
  }

  [[nodiscard]] FloatImage load(MapId id, int width) const {
    return resampleTexture(loadTexture(bake_, id), bake_.manifest.mapping, width);
  }

  static void put(const FloatImage& from, FloatImage& to, int channel) {
    std::copy(from.values.begin(), from.values.end(), to.planes()[channel]);
  }

  [[nodiscard]] Texture finish(FloatImage image, PixelFormat format) const {
    Texture texture = encodeTexture(std::move(image), format);
    buildMips(texture, MipRule::mean, bake_.manifest.mapping);
    return texture;
  }

  const Bake& bake_;
  int widest_;
};

}  // namespace

std::vector<ShaderMap> packShaderMaps(const Bake& bake, int widest) {
  const Mapping mapping = bake.manifest.mapping;
  std::vector<ShaderMap> maps = {{"uColorMap", mapping, {}},
                                 {"uReliefMap", mapping, {}},
                                 {"uSurfaceMap", mapping, {}},
                                 {"uLayMap", mapping, {}},
                                 {"uNapLayers", Mapping::tile, {}}};
  constexpr std::array kRecipes = {&Packer::color, &Packer::relief, &Packer::surface, &Packer::lay,
                                   &Packer::nap};
  const Packer packer(bake, widest);
  tbb::parallel_for(std::size_t{0}, maps.size(),
                    [&](std::size_t i) { maps[i].texture = (packer.*kRecipes[i])(); });
  return maps;
}

Texture limitWidth(Texture texture, int widest) {
  while (texture.shape.width > widest) {
    texture.shape = texture.shape.atLevel(1);
    texture.levels.erase(texture.levels.begin());
  }
  return texture;
}

FloatImage resampleTexture(const Texture& texture, Mapping mapping, int width) {
  int level = 0;
  while (level + 1 < texture.shape.levels() && texture.shape.width >> (level + 1) >= width) ++level;
  FloatImage source = decodeTexture(texture, level);
  if (source.width == width) return source;
  FloatImage image(width, mapHeight(mapping, width), source.channels);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < width; ++x) {
      const auto texel = source.sample(mapping, {(x + 0.5) / width, (y + 0.5) / image.height});
      for (int c = 0; c < image.channels; ++c) image.at(x, y, c) = texel[c];
    }
  }
  return image;
}

}  // namespace feltbake
