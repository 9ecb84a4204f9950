#include "base/portable_math.hpp"
#include "format/ktx2.hpp"
#include "job/bake_job.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

Settings turned(float ballPx, Mode mode, Quality quality = Quality::high) {
  Settings settings = plainSettings(ballPx);
  settings.quality = quality;
  settings.rotation = rotationOf({20, 35, 10});
  settings.mode = mode;
  return settings;
}

double colorGap(const Picture& a, const Picture& b) {
  return (a.meanColor() / b.meanColor() - 1).abs().maxCoeff();
}

}  // namespace

TEST_CASE("march and shells draw the same ball") {
  const Picture march = draw(fullBake(), turned(600, Mode::march));
  const Picture shells = draw(fullBake(), turned(600, Mode::shells));
  CHECK(colorGap(march, shells) < 0.02);
  CHECK(shrunkRms(march, shells, 8) < 0.04);
}

TEST_CASE("the ball keeps its colour and its size from 864 pixels down to 16") {
  const Names config = GENERATE(Names{}, Names{"extends=classic"}, Names{"extends=worn"});
  const Bake& bake = fullBake(config);
  const Quality quality = GENERATE(Quality::high, Quality::standard);
  const Picture near = draw(bake, turned(864, Mode::automatic, quality));
  for (const float ballPx : {400.0F, 200.0F, 113.0F, 111.0F, 64.0F, 32.0F, 16.0F}) {
    const Picture far = draw(bake, turned(ballPx, Mode::automatic, quality));
    CAPTURE(config, quality, ballPx);
    CHECK(rendererFor(bake).detail().mode == (ballPx > 112 ? Mode::march : Mode::impostor));
    CHECK(colorGap(far, near) < 0.04);
    CHECK(far.coveredPx() / (ballPx * ballPx) ==
          Approx(near.coveredPx() / (864 * 864)).epsilon(0.01));
  }
}

TEST_CASE("a close-cropped swatch keeps its colour as it shrinks") {
  const Bake& swatch = fullBake({"extends=baize", "resolution=512"});
  const Picture near = draw(swatch, plainSettings(400));
  for (const float px : {160.0F, 90.0F, 60.0F})
    CHECK(colorGap(draw(swatch, plainSettings(px)), near) < 0.07);
}

TEST_CASE("the two qualities agree in colour, under lights that they were not tuned under") {
  for (const SetUp setUp : {SetUp::validation, SetUp::sun, SetUp::studio}) {
    for (const Names& config : {Names{}, Names{"extends=worn"}}) {
      Settings settings = turned(640, Mode::automatic);
      settings.light.setUp = setUp;
      const Picture high = draw(fullBake(config), settings);
      settings.quality = Quality::standard;
      CAPTURE(setUp, config);
      CHECK(colorGap(draw(fullBake(config), settings), high) < 0.04);
    }
  }
}

TEST_CASE("no size makes the outline jump") {
  const auto halo = [](float ballPx) {
    const Picture picture = draw(fullBake(), turned(ballPx, Mode::automatic));
    return picture.coveredPx() / (kPi * ballPx * ballPx / 4) - 1;
  };
  for (const float ballPx : {112.0F, 220.0F, 260.0F, 620.0F})
    CHECK(halo(ballPx - 0.5F) == Approx(halo(ballPx + 0.5F)).epsilon(0.25));
}

TEST_CASE("the number and spacing of shells change neither colour nor opacity") {
  Settings settings = turned(200, Mode::shells);
  settings.mesh = {{}, 64, 64};
  settings.shells = 8;
  const Picture few = draw(fullBake(), settings);
  for (const auto& [shells, spacing] : {std::pair(128, 1.0F), {32, 1.0F}, {16, 2.0F}, {1, 1.0F}}) {
    settings.shells = shells;
    settings.shellSpacing = spacing;
    const Picture other = draw(fullBake(), settings);
    CAPTURE(shells);
    CHECK(colorGap(other, few) < 0.04);
    CHECK(other.coveredPx() == Approx(few.coveredPx()).epsilon(0.01));
  }
}

TEST_CASE("no single shells show at the outline of a 4K ball") {
  // Averaged round the ball, opacity must fall smoothly; shells would leave steps.
  for (const Mode mode : {Mode::march, Mode::shells}) {
    Settings settings = plainSettings(1728);
    settings.mode = mode;
    settings.without = {"strays", "loft"};
    Renderer& renderer = rendererFor(fullBake({"felt.lumps=0", "felt.mottle=0", "resolution=512"}));
    renderer.draw(settings, {1800, 560});
    const Picture strip{renderer.readLinear(), 1728};
    std::array<double, 40> opacity{};
    std::array<double, 40> counts{};
    for (int y = 0; y < strip.height; ++y) {
      for (int x = 0; x < strip.width; ++x) {
        const int ring = static_cast<int>(std::hypot(x - 899.5, y - 279.5)) - 855;
        if (ring < 0 || ring >= 40) continue;
        opacity[ring] += strip.at(x, y, 3);
        ++counts[ring];
      }
    }
    CAPTURE(mode);
    CHECK((opacity.front() > 0.99 * counts.front() && opacity.back() == 0));
    for (int ring = 1; ring < 40; ++ring) {
      const double fall = opacity[ring - 1] / counts[ring - 1] - opacity[ring] / counts[ring];
      CHECK(fall == Approx(0.1).margin(0.12));
    }
  }
}

TEST_CASE("culling and cropping lose no stray") {
  // With a pivot in use, every stray is sent, and the picture has room for the longest anywhere.
  const float turnDeg = GENERATE(0.0F, 70.0F, 200.0F);
  Settings settings = plainSettings(300);
  settings.rotation = rotationOf({turnDeg, 2 * turnDeg, 0});
  const auto drawWith = [&](float pivotDeg) {
    settings.pivot.turnDeg = pivotDeg;
    Renderer& renderer = rendererFor(fullBake());
    renderer.draw(settings, {520, 480});
    return renderer.readLinear();
  };
  const FloatImage lean = drawWith(0);
  const FloatImage full = drawWith(360);
  int strayPixels = 0;
  int lost = 0;
  for (int y = 0; y < full.height; ++y) {
    for (int x = 0; x < full.width; ++x) {
      if (std::hypot(x - 260, y - 240) < 160 || full.at(x, y, 3) < 0.02F) continue;
      ++strayPixels;
      if (lean.at(x, y, 3) < 0.01F) ++lost;
    }
  }
  CHECK(strayPixels > 100);
  CHECK(lost == 0);
}

TEST_CASE("the pivot turns the texture with its normals and fibres") {
  // Turning the texture about the point that faces the camera is turning the ball about the view.
  Settings settings = oneLight(400, {1, 0.2F, 0.6F});
  settings.pivot.turnDeg = 60;
  const Picture byPivot = draw(fullBake(), settings);
  settings.pivot.turnDeg = 0;
  settings.rotation = rotationOf({0, 0, 60});
  CHECK(correlation(detailOf(byPivot, 200, 200, 100),
                    detailOf(draw(fullBake(), settings), 200, 200, 100)) > 0.97);

  const Bake& swatch = fullBake({"extends=baize", "resolution=512"});
  settings.mesh = {MeshShape::plane, 8, 8};
  settings.shells = 2;
  const Picture byRotation = draw(swatch, settings);
  settings.rotation.setIdentity();
  settings.pivot = {{0.5F, 0.5F}, 1, 60};
  CHECK(correlation(detailOf(byRotation, 200, 200, 100),
                    detailOf(draw(swatch, settings), 200, 200, 100)) > 0.9);
}

TEST_CASE("each of the felt's maps steers the picture") {
  const Names small = {"resolution=512"};
  const Settings settings = oneLight(400, {1, 0.2F, 0.6F});
  const Picture usual = draw(fullBake(small), settings);
  for (const MapId id : {MapId::fiberDensity, MapId::fiberDirection, MapId::microNormal,
                         MapId::aoDepth, MapId::loftCover}) {
    Bake changed{scratchFolder(), fullBake(small).manifest};
    fs::copy(fullBake(small).folder, changed.folder);
    FileEntry& file = changed.manifest.textures.at(id).files.at(FileFormat::ktx2);
    writeFile(changed.folder / file.path,
              encodeKtx2(loadTexture(fullBake({"resolution=512", "seed=2"}), id)));
    file = describeFile(changed.folder, file.path);
    writeFile(changed.folder / kManifestName, asBytes(formatManifest(changed.manifest)));
    CAPTURE(infoOf(id).name);
    CHECK(shrunkRms(draw(changed, settings), usual, 1) > 0.005);
  }
}

TEST_CASE("a bake draws the same from EXR as from KTX2") {
  const Names settings = {"resolution=256", "nap.resolution=128"};
  const BakeRequest request{configWith(settings), scratchFolder()};
  runBake(request);
  for (const MapInfo& map : mapCatalog())
    fs::remove(request.folder / fmt::format("{}.ktx2", map.name));
  CHECK(draw(openBake(request.folder), turned(150, Mode::automatic)).values ==
        draw(fullBake(settings), turned(150, Mode::automatic)).values);
}

}  // namespace feltbake::test
