#include "base/portable_math.hpp"
#include "studio/meter.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

Picture shown(const Settings& settings, Size size) {
  Renderer& renderer = rendererFor(fullBake());
  renderer.draw(settings, size);
  return {decodeTexture(readDisplayPicture(renderer, size)), settings.ballPx};
}

}  // namespace

TEST_CASE("each camera effect changes the display, can be switched off, and leaves an EXR alone") {
  Settings settings = plainSettings(160);
  const Picture linear = draw(fullBake(), settings);
  settings.without = {"glare", "grain", "sharpen"};
  CHECK(draw(fullBake(), settings).values == linear.values);
  const Picture plain = shown(settings, {200, 200});
  for (const char* effect : {"glare", "grain", "sharpen"}) {
    Settings one = settings;
    std::erase(one.without, effect);
    const Picture picture = shown(one, {200, 200});
    CAPTURE(effect);
    CHECK(shrunkRms(picture, plain, 1) > 0.003);
    CHECK((picture.meanColor() / plain.meanColor() - 1).abs().maxCoeff() < 0.02);
  }
}

TEST_CASE("the lens keeps the face sharp, and spreads the outline as wide as optics says") {
  // How many pixels the outline takes to go from opaque to clear, were it a ramp.
  const auto edgePx = [](const Picture& picture) {
    double sum = 0;
    for (std::size_t i = 3 * picture.pixels(); i < picture.values.size(); ++i)
      sum += picture.values[i] * (1 - picture.values[i]);
    return 6 * sum / (kPi * picture.ballPx);
  };
  Settings settings = plainSettings(400);
  settings.without = {"loft", "strays"};
  const Picture pinhole = draw(fullBake(), settings);
  settings.apertureMm = 16;
  const Picture open = draw(fullBake(), settings);
  // In radii, the lens is focused at 7.2 and the outline lies at 7.875. A disc blurs as a ramp of
  // 0.86 its width.
  const double discPx = 16 * (1 - 7.2 / 7.875) / 7.2 * std::sqrt(63.0) * 200 / 33.4;
  CHECK(std::sqrt(square(edgePx(open)) - square(edgePx(pinhole))) ==
        Approx(0.86 * discPx).epsilon(0.2));
  // The focus meets the ball 0.6 radii from its middle.
  CHECK(rmsOf(detailOf(open, 362, 242, 20)) > 0.75 * rmsOf(detailOf(pinhole, 362, 242, 20)));
}

TEST_CASE("an environment of any strength or colour is exposed alike, from wherever it is lit") {
  const auto exposed = [](const Eigen::Vector3f& color, const Eigen::Vector3f& toSun) {
    Lighting lighting;
    lighting.sky = FloatImage(64, 32, 4);
    for (int c = 0; c < 3; ++c)
      std::fill_n(lighting.sky.planes()[c], lighting.sky.pixels(), 0.2F * color[c]);
    lighting.lights = {{toSun.normalized(), 3 * color}};
    const Eigen::Vector3f facing =
        color * (0.2F + 3 * clamp01(toSun.normalized().z()) / static_cast<float>(kPi));
    return Eigen::Vector3f(Meter(lighting).exposure(Eigen::Vector3f::UnitZ()).cwiseProduct(facing));
  };
  const Eigen::Vector3f usual = exposed({1, 1, 1}, {1, 1, 1});
  CHECK((usual.y() > 0.7F && usual.y() < 1.3F));
  CHECK(exposed({900, 900, 900}, {1, 1, 1}).isApprox(usual, 1e-3F));
  CHECK(exposed({1, 1, 1}, {0, 1, -3}).y() > 0.35F);
  const Eigen::Vector3f warm = exposed({1.5F, 1, 0.6F}, {1, 1, 1});
  CHECK((warm.x() > 1.1F * warm.z() && warm.x() < 1.6F * warm.z()));
}

}  // namespace feltbake::test
