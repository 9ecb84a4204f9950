// Tests the camera: its post-processing effects, its depth of field and its automatic exposure.
// `settings.without` lists the effects that are switched off, of which "loft" and "strays" are the
// loose fibres.
#include "base/portable_math.hpp"
#include "studio/meter.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

RenderedImage drawToneMapped(const Settings& settings, Size size) {
  Renderer& renderer = rendererFor(fullBake());
  renderer.draw(settings, size);
  return {decodeTexture(readDisplayImage(renderer, size)), settings.ballPx};
}

}  // namespace

TEST_CASE("each camera effect changes the displayed image but not the linear one") {
  Settings settings = plainSettings(160);
  const RenderedImage linear = draw(fullBake(), settings);
  settings.without = {"glare", "grain", "sharpen"};
  CHECK(draw(fullBake(), settings).values == linear.values);
  const RenderedImage plain = drawToneMapped(settings, {200, 200});
  for (const char* effect : {"glare", "grain", "sharpen"}) {
    Settings withEffect = settings;
    std::erase(withEffect.without, effect);
    const RenderedImage image = drawToneMapped(withEffect, {200, 200});
    CAPTURE(effect);
    CHECK(relativeRmsDifference(image, plain, 1) > 0.003);
    CHECK((image.meanColor() / plain.meanColor() - 1).abs().maxCoeff() < 0.02);
  }
}

TEST_CASE("depth of field keeps the front sharp, and blurs the outline as a thin lens would") {
  // Returns the width of the linear ramp in alpha that matches the outline. Over a ramp, the mean
  // of alpha * (1 - alpha) is 1/6.
  const auto edgeWidthPx = [](const RenderedImage& image) {
    double sum = 0;
    for (std::size_t i = 3 * image.pixels(); i < image.values.size(); ++i)
      sum += image.values[i] * (1 - image.values[i]);
    return 6 * sum / (kPi * image.ballPx);
  };
  Settings settings = plainSettings(400);
  settings.without = {"loft", "strays"};
  const RenderedImage pinhole = draw(fullBake(), settings);
  settings.apertureMm = 16;
  const RenderedImage wideAperture = draw(fullBake(), settings);
  // The circle of confusion follows from the thin-lens equation. The lens is focused at 7.2 radii,
  // and the outline is 7.875 radii away. The focal length is 200 * sqrt(63) pixels, and a radius is
  // 33.4 mm. A disc blurs an edge as much as a ramp of 0.86 times its diameter.
  const double discPx = 16 * (1 - 7.2 / 7.875) / 7.2 * std::sqrt(63.0) * 200 / 33.4;
  CHECK(std::sqrt(square(edgeWidthPx(wideAperture)) - square(edgeWidthPx(pinhole))) ==
        Approx(0.86 * discPx).epsilon(0.2));
  // The plane of focus cuts the ball 0.6 radii from the centre of the image, where this patch is.
  CHECK(rmsOf(highPass(wideAperture, 362, 242, 20)) >
        0.75 * rmsOf(highPass(pinhole, 362, 242, 20)));
}

TEST_CASE("automatic exposure compensates for the light's strength, direction and colour") {
  // Returns the light on the side of a ball that faces the camera, after automatic exposure.
  // The scene is a uniform sky and one sun, both of `color`.
  const auto exposedFrontLight = [](const Eigen::Vector3f& color, const Eigen::Vector3f& toSun) {
    Lighting lighting;
    lighting.sky = FloatImage(64, 32, 4);
    for (int c = 0; c < 3; ++c)
      std::fill_n(lighting.sky.planes()[c], lighting.sky.pixels(), 0.2F * color[c]);
    lighting.lights = {{toSun.normalized(), 3 * color}};
    const Eigen::Vector3f facing =
        color * (0.2F + 3 * clamp01(toSun.normalized().z()) / static_cast<float>(kPi));
    return Eigen::Vector3f(Meter(lighting).exposure(Eigen::Vector3f::UnitZ()).cwiseProduct(facing));
  };
  const Eigen::Vector3f reference = exposedFrontLight({1, 1, 1}, {1, 1, 1});
  CHECK(reference.y() > 0.7F);
  CHECK(reference.y() < 1.3F);
  CHECK(exposedFrontLight({900, 900, 900}, {1, 1, 1}).isApprox(reference, 1e-3F));
  // A ball that is lit from behind must stay visible, and warm light must be only partly
  // neutralised.
  CHECK(exposedFrontLight({1, 1, 1}, {0, 1, -3}).y() > 0.35F);
  const Eigen::Vector3f warm = exposedFrontLight({1.5F, 1, 0.6F}, {1, 1, 1});
  CHECK(warm.x() > 1.1F * warm.z());
  CHECK(warm.x() < 1.6F * warm.z());
}

}  // namespace feltbake::test
