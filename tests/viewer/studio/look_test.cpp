// Tests the visual effects that make the ball look like felt. Most are measured twice: with the
// effect on, and with it off, when the same measurement must fail.
// Among the effects, "scatter" is light that passes through fibres, "relief" is the bumps of the
// surface, "depth" is the variation between fibres, and "bleed" is light that spreads past the
// terminator.
#include "base/portable_math.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

/// Checks that `measure` is above `threshold` normally, and below it with `effects` switched off.
void checkEffect(const Names& effects, double threshold,
                 const std::function<double(const Names& without)>& measure) {
  CHECK(measure({}) > threshold);
  CHECK(measure(effects) < threshold);
}

RenderedImage drawWithout(Settings settings, const Names& without, const Names& config = {}) {
  settings.without = without;
  return draw(fullBake(config), settings);
}

/// These are the seam's dimensions on a scanned ball, whose groove is deeper than the default.
const Names kDeepGroove = {"seam.widthMm=2.4", "seam.heightMm=-0.7", "seam.shoulderMm=4.7"};

/// This rotation about Y puts the seam upright in the middle of the image. The default seam passes
/// 0.777 radians from +Z.
constexpr float kSeamInFrontDeg = -0.777F / static_cast<float>(kRadiansPerDegree);

/// Keeps every `step`th pixel, and blurs the result with a 7x7 binomial filter.
RenderedImage blurred(const RenderedImage& source, int step) {
  RenderedImage image{{source.width / step - 6, source.height / step - 6, 4}, 0};
  constexpr std::array<float, 7> kWeights = {1, 6, 15, 20, 15, 6, 1};
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        for (int i = 0; i < 49; ++i) {
          image.at(x, y, c) += source.at((x + i % 7) * step, (y + i / 7) * step, c) *
                               kWeights[i % 7] * kWeights[i / 7] / 4096;
        }
      }
    }
  }
  return image;
}

/// Measures temporal aliasing. It blurs three frames that are 0.1° apart, and compares the middle
/// one with the mean of the other two. Fine detail in steady motion cancels out, but aliasing
/// becomes coarse flicker, which remains. A `step` above 1 adds aliasing on purpose, by rendering
/// larger and dropping pixels.
double flicker(float ballPx, Quality quality, int step = 1) {
  std::vector<RenderedImage> frames;
  for (const float degrees : {34.9F, 35.0F, 35.1F}) {
    Settings settings = plainSettings(ballPx * static_cast<float>(step));
    settings.light.setUp = SetUp::sun;
    settings.quality = quality;
    settings.rotation = rotationOf({20, degrees, 0});
    frames.push_back(blurred(draw(fullBake(), settings), step));
  }
  for (std::size_t i = 0; i < frames[0].values.size(); ++i)
    frames[0].values[i] = (frames[0].values[i] + frames[2].values[i]) / 2;
  return relativeRmsDifference(frames[0], frames[1], 1);
}

}  // namespace

TEST_CASE("highlights are broken into glints, which change as the ball rotates") {
  checkEffect({"highlight"}, 0.3, [](const Names& without) {
    Settings settings = singleLightSettings(864, {1, 0, 0.7F});
    // This debug view shows only the fibres' glints. highPass() takes a square's left, top and
    // side, in pixels; here the square is centred on the ball.
    settings.debug = "highlight";
    const std::vector<double> first = highPass(drawWithout(settings, without), 490, 490, 100);
    // A 90° rotation about the view axis maps pixels exactly onto pixels, so only the glints can
    // differ.
    settings.rotation = rotationOf({0, 0, 90});
    const std::vector<double> rotated = highPass(drawWithout(settings, without), 490, 490, 100);
    std::vector<double> change(first.size());
    for (int i = 0; i < 100 * 100; ++i)
      change[i] = first[i] - rotated[(99 - i % 100) * 100 + i / 100];
    return std::min(rmsOf(first), rmsOf(change));
  });
}

TEST_CASE("the rim brightens under back light") {
  checkEffect({"scatter", "sheen"}, 0.17, [](const Names& without) {
    // Returns the brightness at the outline, in a ring measured in ball radii. The light is behind
    // the ball if `z` is -1.
    const auto rim = [&](float z) {
      return drawWithout(singleLightSettings(300, {0.15F, 0, z}), without).ringMean(0.985, 1.01);
    };
    const double face =
        drawWithout(singleLightSettings(300, {0.15F, 0, 1}), without).ringMean(0, 0.5);
    return rim(-1) / face;
  });
}

TEST_CASE("the seam's two shoulders shade differently under side light") {
  checkEffect({"relief"}, 1.3, [](const Names& without) {
    Settings settings = singleLightSettings(400, {1, 0, 0.55F});
    settings.rotation = rotationOf({0, kSeamInFrontDeg, 0});
    const RenderedImage image = drawWithout(settings, without, kDeepGroove);
    // Returns the brightness of a vertical strip. The shoulders are the slopes on each side of the
    // groove.
    const auto strip = [&](double centre) {
      return image.mean(
          [&](double x, double y) { return std::abs(x - centre) < 0.02 && std::abs(y) < 0.1; });
    };
    return strip(-0.085) / strip(0.085);
  });
}

TEST_CASE("single fibres give the felt fine contrast") {
  checkEffect({"depth", "strays", "loft", "shadows"}, 0.02, [](const Names& without) {
    return rmsOf(highPass(drawWithout(plainSettings(864), without), 440, 440, 200));
  });
}

TEST_CASE("the grain shows more as the light grazes") {
  // Returns the relative change that the grain makes in the middle of the ball.
  const auto contrast = [](const Eigen::Vector3f& toLight) {
    const Settings settings = singleLightSettings(400, toLight);
    const RenderedImage grainy = draw(fullBake({"loft.perCm2=0"}), settings);
    const RenderedImage smooth = draw(fullBake({"loft.perCm2=0", "felt.grain=0"}), settings);
    std::vector<double> changes;
    for (int y = 220; y < 280; ++y) {
      for (int x = 230; x < 270; ++x)
        changes.push_back(grainy.at(x, y, 1) / smooth.at(x, y, 1) - 1);
    }
    return rmsOf(changes);
  };
  const double frontal = contrast({0, 0, 1});
  CHECK(frontal > 0.005);
  CHECK(contrast({1, 0, 0.2F}) > 2 * frontal);
}

TEST_CASE("the felt's edge casts a shadow on the putty") {
  checkEffect({"shadows"}, 2, [](const Names& without) {
    // Returns the brightness of the seam's middle, under a light that is lower as `z` is smaller.
    // The blue channel shows the pale putty, and hardly any of the yellow felt.
    const auto putty = [&](float z) {
      Settings settings = singleLightSettings(500, {1, 0, z});
      settings.rotation = rotationOf({0, kSeamInFrontDeg, 0});
      const RenderedImage image = drawWithout(settings, without, kDeepGroove);
      double blue = 0;
      for (int y = -20; y < 20; ++y) blue += image.at(image.width / 2, image.height / 2 + y, 2);
      // Dividing by the light's cosine leaves only the effect of the shadow.
      return blue * std::hypot(1, z) / z;
    };
    return putty(2) / putty(0.22F);
  });
}

TEST_CASE("the felt has no bright band along the far edge of a slanted seam") {
  Settings settings = singleLightSettings(800, {0, 0, 1});
  settings.rotation = rotationOf({0, kSeamInFrontDeg + 45, 0});
  const RenderedImage image = drawWithout(settings, {"loft", "strays"}, {"seam.wander=0"});
  // Each row is scanned from the middle to the right, through the putty, which alone is rich in
  // blue.
  double atEdge = 0;
  double beyond = 0;
  for (int y = image.height / 2 - 40; y < image.height / 2 + 40; ++y) {
    const auto isPutty = [&](int x) { return image.at(x, y, 2) > 0.4F * image.at(x, y, 1); };
    int x = image.width / 2;
    while (x < image.width - 30 && !isPutty(x)) ++x;
    while (x < image.width - 30 && isPutty(x)) ++x;
    REQUIRE(x < image.width - 30);
    for (int i = 1; i <= 3; ++i) {
      atEdge += image.at(x + i, y, 1);
      beyond += image.at(x + i + 9, y, 1);
    }
  }
  // The cut edge is occluded and stained, so it must be clearly darker than the open felt.
  CHECK(atEdge < 0.92 * beyond);
}

TEST_CASE("the loft stays lit past the terminator") {
  checkEffect({"loft"}, 0.0015, [](const Names& without) {
    Names disabled = without;
    disabled.insert(disabled.end(), {"bleed", "depth", "strays", "relief"});
    // The light is straight above, so the terminator is at y = 0. The band is 0.13 radii below it.
    return drawWithout(singleLightSettings(640, {0, 1, 0}), disabled).mean([](double x, double y) {
      return std::abs(y + 0.13) < 0.02 && std::abs(x) < 0.4;
    });
  });
}

TEST_CASE("the terminator is soft") {
  checkEffect({"bleed"}, 0.04, [](const Names& without) {
    const RenderedImage image = drawWithout(singleLightSettings(300, {0, 1, 0}), without);
    const auto band = [&](double centre) {
      return image.mean(
          [&](double x, double y) { return std::abs(y - centre) < 0.03 && std::abs(x) < 0.4; });
    };
    return band(-0.12) / band(0.7);
  });
}

TEST_CASE("rotating the ball by 0.1° per frame shows no shimmer") {
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  for (const float ballPx : {864.0F, 432.0F, 60.0F}) CHECK(flicker(ballPx, quality) < 0.01);
  CHECK(flicker(432, quality, 3) > 0.01);
}

TEST_CASE("the nap's tile does not visibly repeat") {
  // This rotation moves the felt by one tile along the front panel's long axis. The tile is 25.6 mm
  // wide, the ball's radius is 33.4 mm, and the tile is mapped onto a panel at a scale of 0.85.
  const auto repeatDeg = static_cast<float>(25.6 / (0.85 * 33.4) / kRadiansPerDegree);
  // A viewer notices repetition in blotches of 1 to 3 mm, and not in single fibres.
  const auto blotchesOf = [](const RenderedImage& image) {
    constexpr int kCellPx = 5;
    RenderedImage cells{FloatImage(image.width / kCellPx, image.height / kCellPx, 4),
                        image.ballPx / kCellPx};
    for (int y = 0; y < cells.height * kCellPx; ++y) {
      for (int x = 0; x < cells.width * kCellPx; ++x)
        cells.at(x / kCellPx, y / kCellPx, 1) += image.at(x, y, 1);
    }
    return highPass(cells, 38, 38, 24);
  };
  struct Similarity {
    double fibres, blotches;
  };
  const auto similarity = [&](const Bake& bake, Quality quality) {
    Settings settings = singleLightSettings(400, {0, 0, 1});
    settings.quality = quality;
    const RenderedImage first = draw(bake, settings);
    settings.rotation = rotationOf({repeatDeg, 0, 0});
    const RenderedImage next = draw(bake, settings);
    return Similarity{correlation(highPass(first, 190, 190, 120), highPass(next, 190, 190, 120)),
                      correlation(blotchesOf(first), blotchesOf(next))};
  };
  // The square of a correlation is the fraction of the pattern's variance that repeats.
  for (const Bake* bake : {&fullBake(), &fullBake({"seed=2"})}) {
    const Similarity high = similarity(*bake, Quality::high);
    CHECK(square(high.blotches) < 0.25);
    CHECK(high.fibres < 0.8);
    CHECK(square(similarity(*bake, Quality::standard).blotches) < 0.5);
  }
  // As a control, the same measurement must detect the repeat when nothing breaks it up.
  const Similarity bare =
      similarity(fullBake({"felt.lumps=0", "felt.mottle=0", "loft.perCm2=0"}), Quality::high);
  CHECK(square(bare.blotches) > 0.8);
  CHECK(bare.fibres > 0.8);
}

TEST_CASE("no pole or edge of the maps shows when the ball is seen along any axis") {
  for (const Bake* bake : {&fullBake(), &fullBake({"mapping=octahedral", "resolution=1024"})}) {
    for (const Eigen::Vector3f& eulerDeg : {Eigen::Vector3f(0, 0, 0),
                                            {0, 90, 0},
                                            {0, 180, 0},
                                            {0, -90, 0},
                                            {90, 0, 0},
                                            {-90, 0, 0}}) {
      Settings settings = singleLightSettings(864, {0.5F, 0.5F, 1});
      settings.rotation = rotationOf(eulerDeg);
      Renderer& renderer = rendererFor(*bake);
      renderer.draw(settings, {200, 200});
      const RenderedImage image{renderer.readLinear(), 200};
      CAPTURE(eulerDeg.x(), eulerDeg.y());
      const double referenceContrast = rmsOf(highPass(image, 10, 10, 180));
      CHECK(rmsOf(highPass(image, 88, 88, 24)) / referenceContrast == Approx(1).margin(0.4));
      // The maps' edges run vertically or horizontally through the centre of the image.
      CHECK(image.mean([](double x, double) { return std::abs(x) < 0.01; }) /
                image.mean([](double x, double) { return std::abs(x) < 0.04; }) ==
            Approx(1).margin(0.025));
      CHECK(image.mean([](double, double y) { return std::abs(y) < 0.01; }) /
                image.mean([](double, double y) { return std::abs(y) < 0.04; }) ==
            Approx(1).margin(0.025));
    }
  }
}

TEST_CASE("the ball casts a shadow on the ground, and is darker where the two touch") {
  Settings settings = singleLightSettings(120, {-1, 1, 0});
  settings.light.skyScale = 1;
  // The ground is tilted toward the camera, so that the shadow shows. Regions are in ball radii
  // from the centre, with Y up.
  settings.tiltDeg = 20;
  const auto underside = [](double x, double y) {
    return std::abs(x) < 0.3 && y < -0.85 && y > -0.92;
  };
  const double alone = draw(fullBake(), settings).mean(underside);
  settings.light.ground = true;
  // An empty string selects the lighting set-up's own background.
  settings.background = "";
  const RenderedImage image = draw(fullBake(), settings);
  CHECK(image.mean(underside) < 0.6 * alone);
  const auto beside = [&](double side) {
    return image.mean([&](double x, double y) { return side * x > 0.8 && y < -0.85 && y > -1; });
  };
  CHECK(beside(1) < 0.5 * beside(-1));
}

}  // namespace feltbake::test
