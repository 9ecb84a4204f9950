#include "fit/twin.hpp"

#include "config/describe.hpp"
#include "job/plan.hpp"

namespace feltbake::fit {
namespace {

Bake bakeTwin(const Config& config, const std::optional<Print>& print) {
  const ImageSource images([&](const ImagePath&, ImageUse, int) {
    FloatImage image = print->image;
    const Planes planes = image.planes();
    for (std::size_t i = 0; i < image.pixels(); ++i) {
      for (int c = 0; c < 3; ++c)
        planes[c][i] *= planes[3][i];  // The baker needs premultiplied alpha.
    }
    return image;
  });
  BakeParts parts;
  for (const MapId unused : {MapId::seamMask, MapId::seamTangent, MapId::orm})
    parts.maps.erase(unused);
  const std::unique_ptr<Surface> surface = makeSurface(config);
  return bakeFromMemory(bakeInMemory(config, *surface, images, parts, [](double) { return true; }),
                        config, *surface);
}

ColorImage channelsOf(const FloatImage& image) {
  const auto channel = [&](int c) -> Plane {
    return Eigen::Map<const Plane>(&image.values[image.indexOf(0, 0, c)], image.width,
                                   image.height);
  };
  return {channel(0), channel(1), channel(2)};
}

}  // namespace

SrgbColor roundedSrgb(const Array3f& linear) {
  SrgbColor color;
  for (int c = 0; c < 3; ++c) color[c] = std::round(255 * srgbFromLinear(clamp01(linear[c]))) / 255;
  return color;
}

TwinImage TwinRenderer::draw(const Twin& twin) {
  Config config = twin.config;
  if (twin.print) {
    config.decals = {twin.print->decal};
    config.decals[0].image.path = "print";
  }
  if (const std::string json = formatConfig(config); json != bakedConfig_) {
    auto bake = std::make_unique<GpuBake>(bakeTwin(config, twin.print));
    bake->useMaterialUniforms();
    if (renderer_) {
      renderer_->setBake(std::move(bake));
    } else {
      renderer_.emplace(std::move(bake));
    }
    bakedConfig_ = json;
  }
  const Projection& projection = twin.pose.projection;
  Settings settings;
  settings.rotation = twin.pose.rotation;
  settings.ballPx = 2 * projection.disc.radius;
  settings.ballAt = projection.disc.centre / static_cast<float>(side_);
  settings.distanceRadii = projection.distanceRadii;
  settings.apertureMm = static_cast<float>(twin.apertureMm);
  settings.light = twin.light;
  settings.background = formatHexColor(twin.background);
  settings.toneMap = twin.toneMap;
  settings.without = twin.without;
  const Size size = {side_, side_};
  renderer_->draw(settings, size);
  ColorImage radiance = channelsOf(renderer_->readLinear());
  return {{channelsOf(decodeTexture(readDisplayImage(*renderer_, size))), outline_},
          std::move(radiance)};
}

}  // namespace feltbake::fit
