// Tests how the finish is rendered: ink, a second panel colour, wear and water.
// felt.backColor is the colour of the back panel.
#include <numeric>

#include "base/portable_math.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

constexpr float kBallDiameterPx = 600;

/// Returns a ball with a black dot, 24 mm wide, in the middle of each panel.
const Bake& bakeWithDots(Names settings) {
  settings.insert(
      settings.begin(),
      {"resolution=1024", R"(decals=[{"image": "builtin:dot", "widthMm": 24, "panel": "both"}])"});
  return fullBake(settings);
}

/// Returns the fraction of the pixels within 10 mm of the centre for which `test(x, y)` is true.
double fractionOfDot(const RenderedImage& image, const std::function<bool(int x, int y)>& test) {
  constexpr double kBallRadiusMm = 33.4;
  const int radiusPx = static_cast<int>(kBallDiameterPx / 2 * 10 / kBallRadiusMm);
  double count = 0;
  double total = 0;
  for (int y = -radiusPx; y <= radiusPx; ++y) {
    for (int x = -radiusPx; x <= radiusPx; ++x) {
      if (x * x + y * y > radiusPx * radiusPx) continue;
      count += test(image.width / 2 + x, image.height / 2 + y) ? 1 : 0;
      ++total;
    }
  }
  return count / total;
}

}  // namespace

TEST_CASE("ink is solid on a new ball, and wear breaks it up") {
  Settings settings = plainSettings(kBallDiameterPx);
  settings.quality = GENERATE(Quality::high, Quality::standard);
  // A pixel counts as pale if it is more than a quarter as bright as the felt beside the print.
  const auto paleFraction = [&](const Bake& bake) {
    const RenderedImage image = draw(bake, settings);
    const double felt = image.ringMean(0.45, 0.55);
    return fractionOfDot(image, [&](int x, int y) { return image.at(x, y, 1) > felt / 4; });
  };
  CHECK(paleFraction(bakeWithDots({})) < 0.02);
  CHECK(paleFraction(bakeWithDots({"wear.amount=0.5", "felt.backColor=#ff6010"})) > 0.1);
}

TEST_CASE("loose fibres that lie over ink have the colour of their own panel") {
  const Bake& bake = bakeWithDots({"wear.amount=0.5", "felt.backColor=#ff6010"});
  Settings settings = plainSettings(kBallDiameterPx);
  settings.quality = GENERATE(Quality::high, Quality::standard);
  // Returns the fraction of the dot that has the yellow-green of the front panel. At 180° the
  // camera sees the back panel, which is orange.
  const auto greenFraction = [&](float angleDeg) {
    settings.rotation = rotationOf({0, angleDeg, 0});
    const RenderedImage image = draw(bake, settings);
    return fractionOfDot(image, [&](int x, int y) {
      return image.at(x, y, 1) > 0.06F && image.at(x, y, 1) > 0.7F * image.at(x, y, 0);
    });
  };
  CHECK(greenFraction(0) > 0.2);
  CHECK(greenFraction(180) < 0.002);
}

TEST_CASE("wet felt reflects a light as small glints, and not as one bright highlight") {
  Settings settings = singleLightSettings(kBallDiameterPx, {0, 0, 1});
  const Bake& bake = fullBake({"resolution=1024", "wet.amount=1"});
  const double felt = draw(bake, settings).ringMean(0, 0.1);
  // This debug view shows only the gloss of rubber and water.
  settings.debug = "specular";
  const RenderedImage gloss = draw(bake, settings);
  // A smooth film would mirror the light in the middle, at several times the felt's brightness.
  CHECK(gloss.ringMean(0, 0.1) < 0.5 * felt);
  const double specks =
      fractionOfDot(gloss, [&](int x, int y) { return gloss.at(x, y, 1) > felt / 2; });
  CHECK(specks > 0.002);
  CHECK(specks < 0.1);
}

TEST_CASE("the impostor has the same outline as the ray-marched ball") {
  // Returns the outline's radius in 36 directions, in pixels, minus the mean radius.
  const auto outline = [](Mode mode) {
    Settings settings = plainSettings(112);
    settings.mode = mode;
    settings.rotation = rotationOf({20, 35, 10});
    const RenderedImage image = draw(fullBake({"wear.amount=0.7", "wear.dirt=0.45"}), settings);
    std::vector<double> radiiPx(36);
    for (std::size_t direction = 0; direction < radiiPx.size(); ++direction) {
      const double angle = 2 * kPi * static_cast<double>(direction) / 36;
      // Alpha is integrated from 50 to 65 pixels from the centre, in steps of a quarter of a pixel.
      for (int step = 200; step < 260; ++step) {
        const double distanceUv = step / 4.0 / image.width;
        radiiPx[direction] += image.sample(Mapping::tile, {0.5 + distanceUv * std::cos(angle),
                                                           0.5 + distanceUv * std::sin(angle)})[3] /
                              4;
      }
    }
    const double mean = std::accumulate(radiiPx.begin(), radiiPx.end(), 0.0) / 36;
    for (double& px : radiiPx) px -= mean;
    return radiiPx;
  };
  const std::vector<double> near = outline(Mode::march);
  const std::vector<double> far = outline(Mode::impostor);
  CHECK(correlation(near, far) > 0.7);
  CHECK(rmsOf(far) == Approx(rmsOf(near)).epsilon(0.5));
}

}  // namespace feltbake::test
