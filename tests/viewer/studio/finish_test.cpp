// Ink, two tones, dust and water, as they are drawn.
#include <numeric>

#include "base/portable_math.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

constexpr float kDottedPx = 600;

/// With a black dot 24 mm across in the middle of each panel.
const Bake& dotted(Names settings) {
  settings.insert(
      settings.begin(),
      {"resolution=1024", R"(decals=[{"image": "builtin:dot", "widthMm": 24, "panel": "both"}])"});
  return fullBake(settings);
}

/// The share of the pixels within 10 mm of the middle for which `test(x, y)` holds.
double shareOfDot(const Picture& picture, const std::function<bool(int x, int y)>& test) {
  const int reach = static_cast<int>(kDottedPx / 2 * 10 / 33.4);
  double count = 0;
  double total = 0;
  for (int y = -reach; y <= reach; ++y) {
    for (int x = -reach; x <= reach; ++x) {
      if (x * x + y * y > reach * reach) continue;
      count += test(picture.width / 2 + x, picture.height / 2 + y) ? 1 : 0;
      ++total;
    }
  }
  return count / total;
}

}  // namespace

TEST_CASE("new ink is solid, and play breaks it up") {
  Settings settings = plainSettings(kDottedPx);
  settings.quality = GENERATE(Quality::high, Quality::standard);
  // Pale is over a quarter as bright as the felt beside the print.
  const auto pale = [&](const Bake& bake) {
    const Picture picture = draw(bake, settings);
    const double felt = picture.ringMean(0.45, 0.55);
    return shareOfDot(picture, [&](int x, int y) { return picture.at(x, y, 1) > felt / 4; });
  };
  CHECK(pale(dotted({})) < 0.02);
  CHECK(pale(dotted({"wear.amount=0.5", "felt.backColor=#ff6010"})) > 0.1);
}

TEST_CASE("the back panel has its own colour, which its loose fibres keep over ink") {
  const Bake& bake = dotted({"wear.amount=0.5", "felt.backColor=#ff6010"});
  Settings settings = plainSettings(kDottedPx);
  settings.quality = GENERATE(Quality::high, Quality::standard);
  const auto greenish = [&](float turnDeg) {
    settings.rotation = rotationOf({0, turnDeg, 0});
    const Picture picture = draw(bake, settings);
    return shareOfDot(picture, [&](int x, int y) {
      return picture.at(x, y, 1) > 0.06F && picture.at(x, y, 1) > 0.7F * picture.at(x, y, 0);
    });
  };
  CHECK(greenish(0) > 0.2);
  CHECK(greenish(180) < 0.002);
}

TEST_CASE("wet felt glints in specks, with no hotspot") {
  Settings settings = oneLight(kDottedPx, {0, 0, 1});
  const Bake& bake = fullBake({"resolution=1024", "wet.amount=1"});
  const double felt = draw(bake, settings).ringMean(0, 0.1);
  settings.debug = "specular";
  const Picture gloss = draw(bake, settings);
  // A smooth film would mirror the light in the middle, at several times the felt's brightness.
  CHECK(gloss.ringMean(0, 0.1) < 0.5 * felt);
  const double specks =
      shareOfDot(gloss, [&](int x, int y) { return gloss.at(x, y, 1) > felt / 2; });
  CHECK((specks > 0.002 && specks < 0.1));
}

TEST_CASE("the outline keeps its shape where the impostor takes over") {
  // How far the ball reaches in each of 36 directions, in pixels, less the mean.
  const auto outline = [](Mode mode) {
    Settings settings = plainSettings(112);
    settings.mode = mode;
    settings.rotation = rotationOf({20, 35, 10});
    const Picture picture = draw(fullBake({"extends=worn"}), settings);
    std::vector<double> reach(36);
    for (std::size_t way = 0; way < reach.size(); ++way) {
      const double angle = 2 * kPi * static_cast<double>(way) / 36;
      for (int step = 200; step < 260; ++step) {
        const double away = step / 4.0 / picture.width;
        reach[way] += picture.sample(Mapping::tile, {0.5 + away * std::cos(angle),
                                                     0.5 + away * std::sin(angle)})[3] /
                      4;
      }
    }
    const double mean = std::accumulate(reach.begin(), reach.end(), 0.0) / 36;
    for (double& px : reach) px -= mean;
    return reach;
  };
  const std::vector<double> near = outline(Mode::march);
  const std::vector<double> far = outline(Mode::impostor);
  CHECK(correlation(near, far) > 0.7);
  CHECK(rmsOf(far) == Approx(rmsOf(near)).epsilon(0.5));
}

}  // namespace feltbake::test
