// Each effect is measured with it on, and again with it switched off, when the same measure must
// fail.
#include "base/portable_math.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

void checkEffect(const Names& effects, double threshold,
                 const std::function<double(const Names& without)>& measure) {
  CHECK(measure({}) > threshold);
  CHECK(measure(effects) < threshold);
}

Picture drawWithout(Settings settings, const Names& without, const Names& config = {}) {
  settings.without = without;
  return draw(fullBake(config), settings);
}

/// The scanned ball's, which is deeper than the default.
const Names kDeepGroove = {"seam.widthMm=2.4", "seam.heightMm=-0.7", "seam.shoulderMm=4.7"};

/// Every `step`th pixel, blurred over 7 by 7 of those.
Picture blurred(const Picture& source, int step) {
  Picture picture{{source.width / step - 6, source.height / step - 6, 4}, 0};
  constexpr std::array<float, 7> kWeights = {1, 6, 15, 20, 15, 6, 1};
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 0; x < picture.width; ++x) {
        for (int i = 0; i < 49; ++i) {
          picture.at(x, y, c) += source.at((x + i % 7) * step, (y + i / 7) * step, c) *
                                 kWeights[i % 7] * kWeights[i / 7] / 4096;
        }
      }
    }
  }
  return picture;
}

/// How far the middle frame of three, 0.1° apart, is from the mean of the others, once blurred.
/// Fine detail in steady motion cancels; aliasing turns it into coarse flicker, which stays.
/// A `step` above 1 aliases on purpose, by drawing larger and dropping pixels.
double flicker(float ballPx, Quality quality, int step = 1) {
  std::vector<Picture> frames;
  for (const float degrees : {34.9F, 35.0F, 35.1F}) {
    Settings settings = plainSettings(ballPx * static_cast<float>(step));
    settings.light.setUp = SetUp::sun;
    settings.quality = quality;
    settings.rotation = rotationOf({20, degrees, 0});
    frames.push_back(blurred(draw(fullBake(), settings), step));
  }
  for (std::size_t i = 0; i < frames[0].values.size(); ++i)
    frames[0].values[i] = (frames[0].values[i] + frames[2].values[i]) / 2;
  return shrunkRms(frames[0], frames[1], 1);
}

}  // namespace

TEST_CASE("highlights break up, and move over the felt as the ball turns") {
  checkEffect({"highlight"}, 0.3, [](const Names& without) {
    Settings settings = oneLight(864, {1, 0, 0.7F});
    settings.debug = "highlight";
    const std::vector<double> first = detailOf(drawWithout(settings, without), 490, 490, 100);
    // A quarter turn about the view keeps every fibre on a pixel, so only the glints can change.
    settings.rotation = rotationOf({0, 0, 90});
    const std::vector<double> turned = detailOf(drawWithout(settings, without), 490, 490, 100);
    std::vector<double> change(first.size());
    for (int i = 0; i < 100 * 100; ++i)
      change[i] = first[i] - turned[(99 - i % 100) * 100 + i / 100];
    return std::min(rmsOf(first), rmsOf(change));
  });
}

TEST_CASE("the rim brightens under back light") {
  checkEffect({"scatter", "sheen"}, 0.17, [](const Names& without) {
    const auto rim = [&](float z) {
      return drawWithout(oneLight(300, {0.15F, 0, z}), without).ringMean(0.985, 1.01);
    };
    const double face = drawWithout(oneLight(300, {0.15F, 0, 1}), without).ringMean(0, 0.5);
    return rim(-1) / face;
  });
}

TEST_CASE("the seam's two shoulders shade differently under side light") {
  checkEffect({"relief"}, 1.3, [](const Names& without) {
    Settings settings = oneLight(400, {1, 0, 0.55F});
    settings.rotation = rotationOf({0, -0.777F / static_cast<float>(kRadiansPerDegree),
                                    0});  // the seam, upright in the middle
    const Picture picture = drawWithout(settings, without, kDeepGroove);
    const auto strip = [&](double middle) {
      return picture.mean(
          [&](double x, double y) { return std::abs(x - middle) < 0.02 && std::abs(y) < 0.1; });
    };
    return strip(-0.085) / strip(0.085);
  });
}

TEST_CASE("the felt is not uniform: single fibres show") {
  checkEffect({"depth", "strays", "loft", "shadows"}, 0.02, [](const Names& without) {
    return rmsOf(detailOf(drawWithout(plainSettings(864), without), 440, 440, 200));
  });
}

TEST_CASE("the felt's edge casts a shadow on the putty") {
  checkEffect({"shadows"}, 2, [](const Names& without) {
    const auto putty = [&](float z) {
      Settings settings = oneLight(500, {1, 0, z});
      settings.rotation = rotationOf({0, -0.777F / static_cast<float>(kRadiansPerDegree), 0});
      const Picture picture = drawWithout(settings, without, kDeepGroove);
      double blue = 0;
      for (int y = -20; y < 20; ++y)
        blue += picture.at(picture.width / 2, picture.height / 2 + y, 2);
      return blue * std::hypot(1, z) / z;
    };
    return putty(2) / putty(0.22F);
  });
}

TEST_CASE("the loft stays lit past the terminator") {
  checkEffect({"loft"}, 0.0015, [](const Names& without) {
    Names fewer = without;
    fewer.insert(fewer.end(), {"bleed", "depth", "strays", "relief"});
    return drawWithout(oneLight(640, {0, 1, 0}), fewer).mean([](double x, double y) {
      return std::abs(y + 0.13) < 0.02 && std::abs(x) < 0.4;
    });
  });
}

TEST_CASE("the terminator is soft") {
  checkEffect({"bleed"}, 0.04, [](const Names& without) {
    const Picture picture = drawWithout(oneLight(300, {0, 1, 0}), without);
    const auto band = [&](double middle) {
      return picture.mean(
          [&](double x, double y) { return std::abs(y - middle) < 0.03 && std::abs(x) < 0.4; });
    };
    return band(-0.12) / band(0.7);
  });
}

TEST_CASE("turning the ball by 0.1° a frame shows no shimmer") {
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  for (const float ballPx : {864.0F, 432.0F, 60.0F}) CHECK(flicker(ballPx, quality) < 0.01);
  CHECK(flicker(432, quality, 3) > 0.01);
}

TEST_CASE("the tile does not visibly repeat") {
  // One repeat along the front panel's long axis is this far round the ball.
  const auto repeatDeg = static_cast<float>(25.6 / (0.85 * 33.4) / kRadiansPerDegree);
  // The eye finds a repeat by its blotches, of 1 to 3 mm, and not by single fibres.
  const auto blotchesOf = [](const Picture& picture) {
    constexpr int kCellPx = 5;
    Picture cells{FloatImage(picture.width / kCellPx, picture.height / kCellPx, 4),
                  picture.ballPx / kCellPx};
    for (int y = 0; y < cells.height * kCellPx; ++y) {
      for (int x = 0; x < cells.width * kCellPx; ++x)
        cells.at(x / kCellPx, y / kCellPx, 1) += picture.at(x, y, 1);
    }
    return detailOf(cells, 38, 38, 24);
  };
  struct Likeness {
    double fibres, blotches;
  };
  const auto likeness = [&](const Bake& bake, Quality quality) {
    Settings settings = oneLight(400, {0, 0, 1});
    settings.quality = quality;
    const Picture first = draw(bake, settings);
    settings.rotation = rotationOf({repeatDeg, 0, 0});
    const Picture next = draw(bake, settings);
    return Likeness{correlation(detailOf(first, 190, 190, 120), detailOf(next, 190, 190, 120)),
                    correlation(blotchesOf(first), blotchesOf(next))};
  };
  // The square of a correlation is the share of the pattern that comes again.
  for (const Bake* bake : {&fullBake(), &fullBake({"seed=2"})}) {
    const Likeness high = likeness(*bake, Quality::high);
    CHECK(square(high.blotches) < 0.25);
    CHECK(high.fibres < 0.8);
    CHECK(square(likeness(*bake, Quality::standard).blotches) < 0.5);
  }
  // Without the maps and the loft to break it up, the same measure does see the repeat.
  const Likeness bare =
      likeness(fullBake({"felt.lumps=0", "felt.mottle=0", "loft.perCm2=0"}), Quality::high);
  CHECK(square(bare.blotches) > 0.8);
  CHECK(bare.fibres > 0.8);
}

TEST_CASE("from every axis, the middle of the ball is felt like the rest") {
  for (const Bake* bake : {&fullBake(), &fullBake({"mapping=octahedral", "resolution=1024"})}) {
    for (const Eigen::Vector3f& turn : {Eigen::Vector3f(0, 0, 0),
                                        {0, 90, 0},
                                        {0, 180, 0},
                                        {0, -90, 0},
                                        {90, 0, 0},
                                        {-90, 0, 0}}) {
      Settings settings = oneLight(864, {0.5F, 0.5F, 1});
      settings.rotation = rotationOf(turn);
      Renderer& renderer = rendererFor(*bake);
      renderer.draw(settings, {200, 200});
      const Picture picture{renderer.readLinear(), 200};
      CAPTURE(turn.x(), turn.y());
      const double usual = rmsOf(detailOf(picture, 10, 10, 180));
      CHECK(rmsOf(detailOf(picture, 88, 88, 24)) / usual == Approx(1).margin(0.4));
      // The maps' cuts run straight up or across the picture.
      CHECK(picture.mean([](double x, double) { return std::abs(x) < 0.01; }) /
                picture.mean([](double x, double) { return std::abs(x) < 0.04; }) ==
            Approx(1).margin(0.025));
      CHECK(picture.mean([](double, double y) { return std::abs(y) < 0.01; }) /
                picture.mean([](double, double y) { return std::abs(y) < 0.04; }) ==
            Approx(1).margin(0.025));
    }
  }
}

TEST_CASE("the ground takes a shadow, and darkens the ball where they touch") {
  Settings settings = oneLight(120, {-1, 1, 0});
  settings.light.skyScale = 1;
  settings.tiltDeg = 20;
  const auto underside = [](double x, double y) {
    return std::abs(x) < 0.3 && y < -0.85 && y > -0.92;
  };
  const double alone = draw(fullBake(), settings).mean(underside);
  settings.light.ground = true;
  settings.background = "";
  const Picture picture = draw(fullBake(), settings);
  CHECK(picture.mean(underside) < 0.6 * alone);
  const auto beside = [&](double side) {
    return picture.mean([&](double x, double y) { return side * x > 0.8 && y < -0.85 && y > -1; });
  };
  CHECK(beside(1) < 0.5 * beside(-1));
}

}  // namespace feltbake::test
