// Defines the built-in lighting set-ups. The numbers of the studio, sun and product set-ups were
// tuned by eye. Colours are linear RGB. A light's `position` is the direction toward it, and its
// `radius` is the sine of its angular radius. `tiltDeg` tilts the ground toward the camera. The sky
// here is an environment image, and skyAmbient() is its irradiance over π for a normal. `exposure`
// is the camera's, and `backdrop` is the colour that replaces the sky when there is no ground.
#include "studio/lighting.hpp"

#include "base/random.hpp"
#include "images/user_image.hpp"
#include "studio/meter.hpp"
#include "system/files.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kSkyWidth = 512;
constexpr int kSkyHeight = 256;
constexpr const char* kDarkGreyBackdrop = "#2a2c30";
constexpr float kValidationSkyRadiance = 0.3F;
constexpr float kOutdoorTiltDeg = 6;
/// At most this many bright spots of an environment image become lights.
constexpr int kMaxExtractedLights = 3;

/// Returns a sky whose radiance in each direction is `radianceOf(direction)`.
template <class Radiance>
FloatImage paintSky(const Radiance& radianceOf) {
  FloatImage sky(kSkyWidth, kSkyHeight, 4);
  for (int y = 0; y < sky.height; ++y) {
    for (int x = 0; x < sky.width; ++x) {
      const Vector3f radiance = radianceOf(skyDirection(sky, x, y));
      for (int c = 0; c < 3; ++c) sky.at(x, y, c) = radiance[c];
    }
  }
  return sky;
}

FloatImage uniformSky(float radiance) {
  return paintSky([&](const Vector3f&) -> Vector3f { return Vector3f::Constant(radiance); });
}

Vector3f blend(const Vector3f& from, const Vector3f& to, float weight) {
  return from + (to - from) * weight;
}

/// Returns `light` as a distant light, by normalising its direction.
Light distant(Light light) {
  light.position = light.position.normalized();
  return light;
}

/// Returns three-point lighting in a pale room, over a dark wooden table.
Lighting studioSetUp(std::uint32_t seed) {
  Lighting lighting;
  const Light softbox{
      .position = {-0.55F, 0.72F, 0.55F}, .irradiance = {3.0F, 2.9F, 2.75F}, .radius = 0.22F};
  const Light fillCard{
      .position = {0.8F, 0.25F, 0.6F}, .irradiance = {0.26F, 0.28F, 0.31F}, .radius = 0.45F};
  const Light backLight{
      .position = {0.55F, 0.6F, -0.7F}, .irradiance = {0.6F, 0.6F, 0.62F}, .radius = 0.25F};
  lighting.lights = {distant(softbox), distant(fillCard), distant(backLight)};
  lighting.sky = paintSky([](const Vector3f& direction) -> Vector3f {
    constexpr float kBaseRadiance = 0.025F;
    constexpr float kCeilingRadiance = 0.17F;
    constexpr float kCameraWallRadiance = 0.09F;  // This wall is behind the camera.
    const Vector3f coolWhite(0.98F, 1, 1.05F);
    const float ceiling = smoothstep(-0.05F, 0.45F, direction.y()) * kCeilingRadiance;
    const float cameraWall = smoothstep(-0.3F, 0.9F, direction.z()) * kCameraWallRadiance;
    return coolWhite * (kBaseRadiance + (ceiling + cameraWall));
  });
  // This paints distant furniture and lamps into the sky.
  addRoom(lighting.sky, seed);
  lighting.backdrop = parseHexColor(kDarkGreyBackdrop);
  lighting.groundAlbedo = {0.085F, 0.052F, 0.03F};
  lighting.ground = GroundKind::table;
  lighting.tiltDeg = 10;
  lighting.exposure = 1.12F;
  return lighting;
}

/// Returns 2D value noise from -1 to 1. Its lattice has `cells` columns around the horizon, and
/// wraps there.
float foliageNoise(const Vector3f& direction, int cells) {
  // The lattice is bent by a sine wave and sheared, so that its rows and columns do not show.
  constexpr float kWaveAmplitudeCells = 0.4F;
  constexpr float kWaveRadPerCell = 2.3F;
  constexpr float kShear = 0.6F;
  constexpr float kRowOffset = 1.1F;  // This keeps the row number positive.
  const auto cellsPerRad = static_cast<float>(cells / (2 * kPi));
  const float azimuthCells = std::atan2(direction.z(), direction.x()) * cellsPerRad;
  const float waveCount = std::round(kWaveRadPerCell * cellsPerRad);  // A whole number wraps.
  const float y = (direction.y() + kRowOffset) * cellsPerRad +
                  kWaveAmplitudeCells * std::sin(azimuthCells * waveCount / cellsPerRad);
  const float x = azimuthCells + static_cast<float>(cells) + kShear * y;
  const auto column = static_cast<int>(x);
  const auto row = static_cast<int>(y);
  const float weightX = smoothstep(0.0F, 1.0F, x - std::floor(x));
  const auto valueInRow = [&](int j) {
    const auto at = [&](int i) {
      return Random(/*seed=*/cells, /*stream=*/i % cells, /*index=*/j).uniform(-1, 1);
    };
    return static_cast<float>(mix<double>(at(column), at(column + 1), weightX));
  };
  return mix(valueInRow(row), valueInRow(row + 1), smoothstep(0.0F, 1.0F, y - std::floor(y)));
}

/// Returns the radiance around an outdoor court: a clear sky, a line of trees, and distant ground.
Vector3f outdoorRadiance(const Vector3f& direction) {
  const Vector3f horizonSky(0.14F, 0.21F, 0.32F);
  const Vector3f zenithSky(0.05F, 0.1F, 0.22F);
  const Vector3f shadedLeaves(0.026F, 0.031F, 0.027F);
  const Vector3f litLeaves(0.085F, 0.092F, 0.045F);
  const Vector3f distantGround(0.09F, 0.125F, 0.12F);
  // The octaves have prime numbers of cells, so that their lattices never line up.
  constexpr int kCrownCells = 43;
  constexpr int kBranchCells = 113;
  constexpr int kTwigCells = 227;
  constexpr float kTwigWeight = 0.7F;
  // These heights are Y components of a direction.
  constexpr float kMeanTreeHeight = 0.2F;
  constexpr float kCrownHeight = 0.09F;
  constexpr float kBranchHeight = 0.03F;
  constexpr float kTreeLineBlur = 0.04F;

  const float crowns = foliageNoise(direction, kCrownCells);
  const float branches =
      foliageNoise(direction, kBranchCells) + kTwigWeight * foliageNoise(direction, kTwigCells);
  const float treeLine = kMeanTreeHeight + kCrownHeight * crowns + kBranchHeight * branches;
  // Protruding branches catch the sun, and the tallest crowns are the darkest.
  const float sunlitWeight = smoothstep(-0.7F, 1.6F, 0.7F * branches - 0.6F * crowns);
  const float skyWeight = smoothstep(-kTreeLineBlur, kTreeLineBlur, direction.y() - treeLine);
  const float aboveHorizonWeight = smoothstep(-0.035F, 0.015F, direction.y());

  const Vector3f clearSky = blend(horizonSky, zenithSky, std::sqrt(clamp01(direction.y())));
  const Vector3f trees = blend(shadedLeaves, litLeaves, sunlitWeight);
  return blend(distantGround, blend(trees, clearSky, skyWeight), aboveHorizonWeight);
}

/// Returns afternoon sun and a clear sky, over a blue hard court with trees around it.
Lighting sunSetUp(std::uint32_t seed) {
  Lighting lighting;
  const Light sun{
      .position = {0.74F, 0.5F, 0.47F}, .irradiance = {4.3F, 3.85F, 3.2F}, .radius = 0.012F};
  lighting.lights = {distant(sun)};
  lighting.sky = paintSky(outdoorRadiance);
  // This paints a distant fence, benches and leaves into the sky.
  addCourtSide(lighting.sky, seed);
  lighting.groundAlbedo = {0.055F, 0.095F, 0.13F};
  lighting.tiltDeg = kOutdoorTiltDeg;
  lighting.exposure = 1.12F;
  return lighting;
}

/// Returns two wide softboxes in a white light tent. Together they show the side that faces the
/// camera in its true colour. The outline gets less light, so that white felt stands out from a
/// white background.
Lighting productSetUp() {
  Lighting lighting;
  const Light key{
      .position = {-0.36F, 0.68F, 0.66F}, .irradiance = Vector3f::Constant(1.75F), .radius = 0.45F};
  const Light fill{
      .position = {0.5F, 0.25F, 0.85F}, .irradiance = Vector3f::Constant(0.8F), .radius = 0.55F};
  lighting.lights = {distant(key), distant(fill)};
  lighting.sky = uniformSky(/*radiance=*/0.39F);
  lighting.groundAlbedo = Vector3f::Constant(0.6F);
  lighting.tiltDeg = 12;
  return lighting;
}

/// Returns three white directional lights and a uniform sky, which are easy to reproduce in another
/// renderer.
Lighting validationSetUp() {
  Lighting lighting;
  const Light key{.position = {5, 5, 5}, .irradiance = Vector3f::Constant(1)};
  const Light fill{.position = {0, -2, 5}, .irradiance = Vector3f::Constant(0.5F)};
  const Light backLight{.position = {-3, 2, -3}, .irradiance = Vector3f::Constant(0.3F)};
  lighting.lights = {distant(key), distant(fill), distant(backLight)};
  lighting.sky = uniformSky(kValidationSkyRadiance);
  lighting.backdrop = parseHexColor(kDarkGreyBackdrop);
  lighting.exposure = 1.4F;
  return lighting;
}

/// Returns the white furnace test: a radiance of 1 from every direction, in which a white material
/// that conserves energy is invisible.
Lighting furnaceSetUp() {
  Lighting lighting;
  lighting.sky = uniformSky(1);
  lighting.hasGround = false;
  return lighting;
}

/// Returns a plain environment with no lights, at a fixed exposure.
Lighting ambientSetUp(const Ambient& ambient) {
  Lighting lighting;
  lighting.sky = paintSky([&](const Vector3f& direction) -> Vector3f {
    return direction.y() > 0 ? ambient.above : ambient.below;
  });
  lighting.backdrop = parseHexColor(kDarkGreyBackdrop);
  return lighting;
}

FloatImage loadSky(const fs::path& path) {
  const Bytes file = readImageFile(path);
  return withErrorContext(path.string(), [&] {
    const FloatImage image = decodeEnvironment(file);
    return shrinkImage(image, kSkyWidth, kSkyHeight);
  });
}

/// Returns the albedo at which the lit ground matches the lower half of the sky, into which it
/// fades with distance.
Vector3f groundAlbedoUnder(const Lighting& lighting) {
  constexpr float kMinAlbedo = 0.04F;
  constexpr float kMaxAlbedo = 0.4F;
  Vector3f light = skyAmbient(lighting.sky, Vector3f::UnitY());
  for (const Light& lamp : lighting.lights)
    light += lamp.irradiance * clamp01(lamp.position.y()) / kPi;
  const Vector3f albedo =
      skyAmbient(lighting.sky, -Vector3f::UnitY()).cwiseQuotient(light.cwiseMax(1e-6F));
  return albedo.cwiseMax(kMinAlbedo).cwiseMin(kMaxAlbedo);
}

void scaleSky(FloatImage& sky, float scale) {
  for (float& value : sky.values) value *= scale;
}

}  // namespace

/// `skies` caches environment images by path, and `seed` chooses the scenery.
/// `settings.environment` is the path of the user's image, and `settings.lights` are the user's own
/// lights.
Lighting makeLighting(const LightSettings& settings, SkyFiles& skies, std::uint32_t seed) {
  if (!settings.environment.empty() && !skies.contains(settings.environment))
    skies.emplace(settings.environment, loadSky(settings.environment));
  const SetUp setUp = settings.setUp;
  Lighting lighting = settings.ambient             ? ambientSetUp(*settings.ambient)
                      : setUp == SetUp::sun        ? sunSetUp(seed)
                      : setUp == SetUp::product    ? productSetUp()
                      : setUp == SetUp::validation ? validationSetUp()
                      : setUp == SetUp::furnace    ? furnaceSetUp()
                                                   : studioSetUp(seed);
  if (!settings.environment.empty() && setUp == SetUp::validation) {
    lighting.sky = skies.at(settings.environment);
    scaleSky(lighting.sky, kValidationSkyRadiance);
  } else if (!settings.environment.empty()) {
    // An environment image replaces the whole set-up.
    lighting = {};
    lighting.sky = skies.at(settings.environment);
    if (settings.lights.empty()) lighting.lights = extractLights(lighting.sky, kMaxExtractedLights);
    lighting.groundAlbedo = groundAlbedoUnder(lighting);
    lighting.tiltDeg = kOutdoorTiltDeg;
    lighting.hasGround = settings.ground;
    lighting.meter = std::make_shared<Meter>(lighting);
    lighting.exposure = lighting.meter->exposure(Vector3f::UnitZ()).y();
    for (Light& light : lighting.lights) light.irradiance *= settings.skyScale;
  }
  // A Meter chooses the exposure and the white balance automatically, as a camera does.
  const bool isPhotographic = setUp == SetUp::studio || setUp == SetUp::sun;
  const bool hasSetUpSky = settings.environment.empty() && !settings.ambient;
  if (isPhotographic && hasSetUpSky && settings.lights.empty())
    lighting.meter = std::make_shared<Meter>(lighting);
  scaleSky(lighting.sky, settings.skyScale);
  if (!settings.lights.empty()) {
    lighting.lights.clear();
    lighting.tiltDeg = 0;  // The user's light coordinates are then in the camera's frame.
  }
  for (const UserLight& light : settings.lights) {
    const auto radius = static_cast<float>(std::sin(light.sizeDeg / 2 * kRadiansPerDegree));
    lighting.lights.push_back({light.isPoint ? light.position : light.position.normalized(),
                               light.irradiance * light.color, radius, light.isPoint});
  }
  sortByStrength(lighting.lights);
  // This places the lines on the ground; it is not a UV layout.
  lighting.layout = layOutGround(lighting.ground, seed);
  lighting.hasGround = lighting.hasGround && settings.ground;
  // The light tent is bright already, so the user's lights would overexpose the felt without a
  // meter.
  if (setUp == SetUp::product && hasSetUpSky && !settings.lights.empty())
    lighting.meter = std::make_shared<Meter>(lighting);
  return lighting;
}

}  // namespace feltbake
