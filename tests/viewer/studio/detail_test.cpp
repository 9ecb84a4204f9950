// Tests that the levels of detail agree with each other, and that the optimisations lose nothing.
// `ballPx` is the ball's diameter in pixels. The preset "baize" is a swatch of billiard cloth.
#include "base/portable_math.hpp"
#include "format/ktx2.hpp"
#include "job/bake_job.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

const Names kHeavyWear = {"wear.amount=0.7", "wear.dirt=0.45"};

/// Returns settings in which the ball is rotated away from all of its axes of symmetry.
/// rotationOf() takes degrees about X, Y and Z, and the mode is the drawing technique.
Settings obliqueSettings(float ballPx, Mode mode, Quality quality = Quality::high) {
  Settings settings = plainSettings(ballPx);
  settings.quality = quality;
  settings.rotation = rotationOf({20, 35, 10});
  settings.mode = mode;
  return settings;
}

/// Returns the largest relative difference between the channels of two images' mean colours.
double meanColorError(const RenderedImage& a, const RenderedImage& b) {
  return (a.meanColor() / b.meanColor() - 1).abs().maxCoeff();
}

}  // namespace

TEST_CASE("ray marching and shells draw the same ball") {
  const RenderedImage march = draw(fullBake(), obliqueSettings(600, Mode::march));
  const RenderedImage shells = draw(fullBake(), obliqueSettings(600, Mode::shells));
  CHECK(meanColorError(march, shells) < 0.02);
  CHECK(relativeRmsDifference(march, shells, 8) < 0.04);
}

TEST_CASE("the ball keeps its colour and its size from 864 pixels down to 16") {
  const Names config = GENERATE(Names{}, Names{"extends=classic"}, kHeavyWear);
  const Bake& bake = fullBake(config);
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  const RenderedImage near = draw(bake, obliqueSettings(864, Mode::automatic, quality));
  // The automatic mode switches to the impostor at 112 pixels, so 113 and 111 straddle the switch.
  for (const float ballPx : {400.0F, 200.0F, 113.0F, 111.0F, 64.0F, 32.0F, 16.0F}) {
    const RenderedImage far = draw(bake, obliqueSettings(ballPx, Mode::automatic, quality));
    CAPTURE(config, quality, ballPx);
    CHECK(rendererFor(bake).detail().mode == (ballPx > 112 ? Mode::march : Mode::impostor));
    CHECK(meanColorError(far, near) < 0.04);
    CHECK(far.coveredPx() / (ballPx * ballPx) ==
          Approx(near.coveredPx() / (864 * 864)).epsilon(0.01));
  }
}

TEST_CASE("a swatch with a short nap keeps its colour as it gets smaller on screen") {
  const Bake& swatch = fullBake({"extends=baize", "resolution=512"});
  const RenderedImage near = draw(swatch, plainSettings(400));
  for (const float px : {160.0F, 90.0F, 60.0F})
    CHECK(meanColorError(draw(swatch, plainSettings(px)), near) < 0.07);
}

TEST_CASE("high and standard quality agree in colour under several lighting set-ups") {
  // The set-up "validation" is three white lights under a uniform sky.
  for (const SetUp setUp : {SetUp::validation, SetUp::sun, SetUp::studio}) {
    for (const Names& config : {Names{}, kHeavyWear}) {
      Settings settings = obliqueSettings(640, Mode::automatic);
      settings.light.setUp = setUp;
      const RenderedImage high = draw(fullBake(config), settings);
      settings.quality = Quality::standard;
      CAPTURE(setUp, config);
      CHECK(meanColorError(draw(fullBake(config), settings), high) < 0.04);
    }
  }
}

TEST_CASE("the outline does not jump at the sizes where the level of detail changes") {
  // Returns the area that the fibres add, as a fraction of the bare ball's area.
  const auto extraCoverage = [](float ballPx) {
    const RenderedImage image = draw(fullBake(), obliqueSettings(ballPx, Mode::automatic));
    return image.coveredPx() / (kPi * ballPx * ballPx / 4) - 1;
  };
  // At these sizes, in order, the impostor ends, the loft's ribbons begin, the strays are fully
  // drawn, and the loft's ribbons are fully drawn.
  for (const float ballPx : {112.0F, 220.0F, 260.0F, 620.0F})
    CHECK(extraCoverage(ballPx - 0.5F) == Approx(extraCoverage(ballPx + 0.5F)).epsilon(0.25));
}

TEST_CASE("the soft edge outside the ball stays when the impostor takes over") {
  const Names config = GENERATE(Names{}, kHeavyWear);
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  // Returns the mean opacity of the ring between two heights above the nominal surface.
  const auto coverageBetween = [&](float ballPx, double fromMm, double toMm) {
    const RenderedImage image =
        draw(fullBake(config), obliqueSettings(ballPx, Mode::automatic, quality));
    const double radiusMm = Config().ballRadiusMm;
    double sum = 0;
    int count = 0;
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        const double radii = std::hypot(2 * x + 1 - image.width, 2 * y + 1 - image.height) / ballPx;
        if (radii < 1 + fromMm / radiusMm || radii >= 1 + toMm / radiusMm) continue;
        sum += image.at(x, y, 3);
        ++count;
      }
    }
    return sum / count;
  };
  for (const auto& [fromMm, toMm] : {std::pair(0.0, 1.0), {1.0, 1.7}, {1.7, 3.0}}) {
    CAPTURE(config, quality, fromMm);
    const double marched = coverageBetween(112, fromMm, toMm);
    CHECK(marched > 0.005);
    CHECK(coverageBetween(111, fromMm, toMm) == Approx(marched).epsilon(0.2));
  }
}

TEST_CASE("the number and spacing of shells change neither colour nor opacity") {
  Settings settings = obliqueSettings(200, Mode::shells);
  settings.mesh = {.shape = {}, .segmentsU = 64, .segmentsV = 64};
  settings.shells = 8;
  const RenderedImage few = draw(fullBake(), settings);
  // The spacing is an exponent; 1 spaces the shells evenly.
  for (const auto& [shells, spacing] : {std::pair(128, 1.0F), {32, 1.0F}, {16, 2.0F}, {1, 1.0F}}) {
    settings.shells = shells;
    settings.shellSpacing = spacing;
    const RenderedImage other = draw(fullBake(), settings);
    CAPTURE(shells);
    CHECK(meanColorError(other, few) < 0.04);
    CHECK(other.coveredPx() == Approx(few.coveredPx()).epsilon(0.01));
  }
}

TEST_CASE("the outline of a ball at 4K shows no steps between shells") {
  // Opacity, averaged over rings one pixel wide, must fall smoothly. Visible shells would leave
  // steps.
  for (const Mode mode : {Mode::march, Mode::shells}) {
    Settings settings = plainSettings(1728);
    settings.mode = mode;
    settings.without = {"strays", "loft"};
    Renderer& renderer = rendererFor(fullBake({"felt.lumps=0", "felt.mottle=0", "resolution=512"}));
    renderer.draw(settings, {1800, 560});
    const RenderedImage strip{renderer.readLinear(), 1728};
    std::array<double, 40> opacity{};
    std::array<double, 40> counts{};
    for (int y = 0; y < strip.height; ++y) {
      for (int x = 0; x < strip.width; ++x) {
        // The first ring is 9 pixels inside the ball's radius of 864.
        const int ring = static_cast<int>(std::hypot(x - 899.5, y - 279.5)) - 855;
        if (ring < 0 || ring >= 40) continue;
        opacity[ring] += strip.at(x, y, 3);
        ++counts[ring];
      }
    }
    CAPTURE(mode);
    CHECK(opacity.front() > 0.99 * counts.front());
    CHECK(opacity.back() == 0);
    for (int ring = 1; ring < 40; ++ring) {
      const double fall = opacity[ring - 1] / counts[ring - 1] - opacity[ring] / counts[ring];
      CHECK(fall == Approx(0.1).margin(0.12));
    }
  }
}

TEST_CASE("culling fibres and cropping to the screen bounds lose no stray") {
  // Rotating the texture by 360° changes nothing in the image, but it turns off culling and tight
  // bounds. That render is the reference.
  const float angleDeg = GENERATE(0.0F, 70.0F, 200.0F);
  Settings settings = plainSettings(300);
  settings.rotation = rotationOf({angleDeg, 2 * angleDeg, 0});
  const auto drawWith = [&](float pivotDeg) {
    settings.pivot.rotationDeg = pivotDeg;
    Renderer& renderer = rendererFor(fullBake());
    renderer.draw(settings, {520, 480});
    return renderer.readLinear();
  };
  const FloatImage culled = drawWith(0);
  const FloatImage unculled = drawWith(360);
  int strayPixels = 0;
  int lost = 0;
  for (int y = 0; y < unculled.height; ++y) {
    for (int x = 0; x < unculled.width; ++x) {
      // Only strays reach more than 160 pixels from the centre of this ball, whose radius is 150.
      if (std::hypot(x - 260, y - 240) < 160 || unculled.at(x, y, 3) < 0.02F) continue;
      ++strayPixels;
      if (culled.at(x, y, 3) < 0.01F) ++lost;
    }
  }
  CHECK(strayPixels > 100);
  CHECK(lost == 0);
}

TEST_CASE("rotating the texture about the pivot also rotates its normals and fibres") {
  // Rotating the texture about the point that faces the camera is equivalent to rotating the ball
  // about the view axis.
  Settings settings = singleLightSettings(400, {1, 0.2F, 0.6F});
  settings.pivot.rotationDeg = 60;
  const RenderedImage byPivot = draw(fullBake(), settings);
  settings.pivot.rotationDeg = 0;
  settings.rotation = rotationOf({0, 0, 60});
  CHECK(correlation(highPass(byPivot, 200, 200, 100),
                    highPass(draw(fullBake(), settings), 200, 200, 100)) > 0.97);

  const Bake& swatch = fullBake({"extends=baize", "resolution=512"});
  settings.mesh = {MeshShape::plane, 8, 8};
  settings.shells = 2;
  const RenderedImage byRotation = draw(swatch, settings);
  settings.rotation.setIdentity();
  settings.pivot = {.uv = {0.5F, 0.5F}, .scale = 1, .rotationDeg = 60};
  CHECK(correlation(highPass(byRotation, 200, 200, 100),
                    highPass(draw(swatch, settings), 200, 200, 100)) > 0.9);
}

TEST_CASE("replacing any one of the felt's maps changes the image") {
  const Names lowResolution = {"resolution=512"};
  const Settings settings = singleLightSettings(400, {1, 0.2F, 0.6F});
  const RenderedImage reference = draw(fullBake(lowResolution), settings);
  for (const MapId id : {MapId::fiberDensity, MapId::fiberDirection, MapId::microNormal,
                         MapId::aoDepth, MapId::loftCover}) {
    // The copy takes this one map from a bake with another seed, and its manifest gets the new
    // hash.
    Bake changed{scratchFolder(), fullBake(lowResolution).manifest};
    fs::copy(fullBake(lowResolution).folder, changed.folder);
    FileEntry& file = changed.manifest.textures.at(id).files.at(FileFormat::ktx2);
    writeFile(changed.folder / file.path,
              encodeKtx2(loadTexture(fullBake({"resolution=512", "seed=2"}), id)));
    file = describeFile(changed.folder, file.path);
    writeFile(changed.folder / kManifestName, asBytes(formatManifest(changed.manifest)));
    CAPTURE(infoOf(id).name);
    CHECK(relativeRmsDifference(draw(changed, settings), reference, 1) > 0.005);
  }
}

TEST_CASE("a bake draws the same from EXR as from KTX2") {
  const Names settings = {"resolution=256", "nap.resolution=128"};
  const BakeRequest request{configWith(settings), scratchFolder()};
  runBake(request);
  for (const MapInfo& map : mapCatalog())
    fs::remove(request.folder / fmt::format("{}.ktx2", map.name));
  CHECK(draw(openBake(request.folder), obliqueSettings(150, Mode::automatic)).values ==
        draw(fullBake(settings), obliqueSettings(150, Mode::automatic)).values);
}

}  // namespace feltbake::test
