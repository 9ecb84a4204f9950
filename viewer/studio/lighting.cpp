#include "studio/lighting.hpp"

#include "base/random.hpp"
#include "images/user_image.hpp"
#include "studio/meter.hpp"
#include "system/files.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

template <class Radiance>
FloatImage paintSky(const Radiance& radianceOf) {
  FloatImage sky(512, 256, 4);
  for (int y = 0; y < sky.height; ++y) {
    for (int x = 0; x < sky.width; ++x) {
      const Vector3f radiance = radianceOf(skyDirection(sky, x, y));
      for (int c = 0; c < 3; ++c) sky.at(x, y, c) = radiance[c];
    }
  }
  return sky;
}

FloatImage evenSky(float radiance) {
  return paintSky([&](const Vector3f&) -> Vector3f { return Vector3f::Constant(radiance); });
}

Vector3f blend(const Vector3f& from, const Vector3f& to, float share) {
  return from + (to - from) * share;
}

Light distant(const Vector3f& toward, const Vector3f& irradiance, float radius) {
  return {toward.normalized(), irradiance, radius};
}

/// A softbox, a fill card and a back light, in a pale room, over a dark table.
Lighting studio(std::uint32_t seed) {
  Lighting lighting;
  lighting.lights = {distant({-0.55F, 0.72F, 0.55F}, {3.0F, 2.9F, 2.75F}, 0.22F),
                     distant({0.8F, 0.25F, 0.6F}, {0.26F, 0.28F, 0.31F}, 0.45F),
                     distant({0.55F, 0.6F, -0.7F}, {0.6F, 0.6F, 0.62F}, 0.25F)};
  lighting.sky = paintSky([](const Vector3f& d) -> Vector3f {
    const float room =
        smoothstep(-0.05F, 0.45F, d.y()) * 0.17F + smoothstep(-0.3F, 0.9F, d.z()) * 0.09F;
    return Vector3f(0.98F, 1, 1.05F) * (0.025F + room);
  });
  addRoom(lighting.sky, seed);
  lighting.backdrop = parseHexColor("#2a2c30");
  lighting.groundAlbedo = {0.085F, 0.052F, 0.03F};
  lighting.ground = GroundKind::table;
  lighting.tiltDeg = 10;
  lighting.exposure = 1.12F;
  return lighting;
}

/// Smooth noise from -1 to 1 that wraps round the horizon in `cells` steps.
float foliage(const Vector3f& d, int cells) {
  const auto perRad = static_cast<float>(cells / (2 * kPi));
  const float around = std::atan2(d.z(), d.x()) * perRad;
  // Bent, so that the lattice does not show.
  const float y =
      (d.y() + 1.1F) * perRad + 0.4F * std::sin(around * std::round(2.3F * perRad) / perRad);
  const float x = around + static_cast<float>(cells) + 0.6F * y;
  const auto column = static_cast<int>(x);
  const auto row = static_cast<int>(y);
  const float across = smoothstep(0.0F, 1.0F, x - std::floor(x));
  const auto along = [&](int j) {
    const auto at = [&](int i) { return Random(cells, i % cells, j).uniform(-1, 1); };
    return static_cast<float>(mix<double>(at(column), at(column + 1), across));
  };
  return mix(along(row), along(row + 1), smoothstep(0.0F, 1.0F, y - std::floor(y)));
}

/// Afternoon sun and a clear sky, over a blue hard court with trees around it.
Lighting sun(std::uint32_t seed) {
  Lighting lighting;
  lighting.lights = {distant({0.74F, 0.5F, 0.47F}, {4.3F, 3.85F, 3.2F}, 0.012F)};
  lighting.sky = paintSky([](const Vector3f& d) -> Vector3f {
    const float crowns = foliage(d, 43);
    const float boughs = foliage(d, 113) + 0.7F * foliage(d, 227);
    const float treeTops = 0.2F + 0.09F * crowns + 0.03F * boughs;
    const Vector3f air =
        blend({0.16F, 0.21F, 0.29F}, {0.06F, 0.1F, 0.19F}, std::sqrt(clamp01(d.y())));
    const Vector3f trees = blend({0.026F, 0.031F, 0.027F}, {0.085F, 0.092F, 0.045F},
                                 smoothstep(-0.7F, 1.6F, 0.7F * boughs - 0.6F * crowns));
    const Vector3f upper = blend(trees, air, smoothstep(-0.04F, 0.04F, d.y() - treeTops));
    return blend({0.09F, 0.125F, 0.12F}, upper, smoothstep(-0.035F, 0.015F, d.y()));
  });
  addCourtSide(lighting.sky, seed);
  lighting.groundAlbedo = {0.055F, 0.095F, 0.13F};
  lighting.tiltDeg = 6;
  lighting.exposure = 1.12F;
  return lighting;
}

/// Wide softboxes in a white tent, which together show the side that faces the camera in its own
/// colour. The outline gets less, so that white felt stands out from the sweep.
Lighting product() {
  Lighting lighting;
  lighting.lights = {distant({-0.36F, 0.68F, 0.66F}, Vector3f::Constant(1.75F), 0.45F),
                     distant({0.5F, 0.25F, 0.85F}, Vector3f::Constant(0.8F), 0.55F)};
  lighting.sky = evenSky(0.39F);
  lighting.groundAlbedo = Vector3f::Constant(0.6F);
  lighting.tiltDeg = 12;
  return lighting;
}

Lighting validation() {
  Lighting lighting;
  lighting.lights = {distant({5, 5, 5}, Vector3f::Constant(1), 0),
                     distant({0, -2, 5}, Vector3f::Constant(0.5F), 0),
                     distant({-3, 2, -3}, Vector3f::Constant(0.3F), 0)};
  lighting.sky = evenSky(0.3F);
  lighting.backdrop = parseHexColor("#2a2c30");
  lighting.exposure = 1.4F;
  return lighting;
}

Lighting furnace() {
  Lighting lighting;
  lighting.sky = evenSky(1);
  lighting.hasGround = false;
  return lighting;
}

FloatImage loadSky(const fs::path& path) {
  const Bytes file = readImageFile(path);
  return concerning(path.string(), [&] {
    const FloatImage image = decodeEnvironment(file);
    return shrinkImage(image, 512, 256);
  });
}

/// A ground that goes with the lower half of `sky`, into which it fades.
Vector3f groundAlbedoUnder(const Lighting& lighting) {
  Vector3f light = skyAmbient(lighting.sky, Vector3f::UnitY());
  for (const Light& lamp : lighting.lights)
    light += lamp.irradiance * clamp01(lamp.position.y()) / kPi;
  const Vector3f albedo =
      skyAmbient(lighting.sky, -Vector3f::UnitY()).cwiseQuotient(light.cwiseMax(1e-6F));
  return albedo.cwiseMax(0.04F).cwiseMin(0.4F);
}

void scaleSky(FloatImage& sky, float scale) {
  for (float& value : sky.values) value *= scale;
}

}  // namespace

Lighting makeLighting(const LightSettings& settings, SkyFiles& skies, std::uint32_t seed) {
  if (!settings.environment.empty() && !skies.contains(settings.environment))
    skies.emplace(settings.environment, loadSky(settings.environment));
  const SetUp name = settings.setUp;
  Lighting lighting = name == SetUp::sun          ? sun(seed)
                      : name == SetUp::product    ? product()
                      : name == SetUp::validation ? validation()
                      : name == SetUp::furnace    ? furnace()
                                                  : studio(seed);
  if (!settings.environment.empty() && name == SetUp::validation) {
    lighting.sky = skies.at(settings.environment);
    scaleSky(lighting.sky, 0.3F);
  } else if (!settings.environment.empty()) {
    lighting = {};
    lighting.sky = skies.at(settings.environment);
    if (settings.lights.empty()) lighting.lights = extractLights(lighting.sky, 3);
    lighting.groundAlbedo = groundAlbedoUnder(lighting);
    lighting.tiltDeg = 6;
    lighting.hasGround = settings.ground;
    lighting.meter = std::make_shared<Meter>(lighting);
    lighting.exposure = lighting.meter->exposure(Vector3f::UnitZ()).y();
    for (Light& light : lighting.lights) light.irradiance *= settings.skyScale;
  }
  const bool isPictorial = name == SetUp::studio || name == SetUp::sun;
  if (isPictorial && settings.environment.empty() && settings.lights.empty())
    lighting.meter = std::make_shared<Meter>(lighting);
  scaleSky(lighting.sky, settings.skyScale);
  if (!settings.lights.empty()) {
    lighting.lights.clear();
    lighting.tiltDeg = 0;  // so that the user's coordinates are the camera's
  }
  for (const UserLight& light : settings.lights) {
    const auto radius = static_cast<float>(std::sin(light.sizeDeg / 2 * kRadiansPerDegree));
    lighting.lights.push_back({light.isPoint ? light.place : light.place.normalized(),
                               Vector3f::Constant(light.irradiance), radius, light.isPoint});
  }
  sortByStrength(lighting.lights);
  lighting.layout = layOutGround(lighting.ground, seed);
  lighting.hasGround = lighting.hasGround && settings.ground;
  // The tent is bright already, so the user's lights would burn the felt out.
  if (name == SetUp::product && settings.environment.empty() && !settings.lights.empty())
    lighting.meter = std::make_shared<Meter>(lighting);
  return lighting;
}

}  // namespace feltbake
