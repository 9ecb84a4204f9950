#include "base/portable_math.hpp"
#include "support/rendering.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake::test {
namespace {

/// Adds a grid of quads to an OBJ. `at` gives x, y, z, u and v for two shares from 0 to 1.
template <class At>
void addGrid(std::string& obj, int steps, const At& at) {
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      for (const auto& [right, up] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
        const auto [x, y, z, u, v] = at((column + right + 0.0) / steps, (row + up + 0.0) / steps);
        obj += fmt::format("v {:.5f} {:.5f} {:.5f}\nvt {:.6f} {:.6f}\n", x, y, z, u, v);
      }
      obj += "f -4/-4 -3/-3 -2/-2 -1/-1\n";
    }
  }
}

const Bake& bakeObj(const std::string& obj, Names settings) {
  const fs::path path = scratchFolder() / "model.obj";
  writeFile(path, asBytes(obj));
  settings.insert(settings.end(), {"mapping=mesh", "mesh.file=" + path.string()});
  return fullBake(settings);
}

/// The RMS step in green over `reach` pixels across, in some columns.
double stepOver(const Picture& picture, int reach, int left, int columns) {
  std::vector<double> steps;
  for (int y = 100; y < picture.height - 100; ++y) {
    for (int x = left; x < left + columns; ++x)
      steps.push_back(picture.at(x + reach, y, 1) - picture.at(x, y, 1));
  }
  return rmsOf(steps);
}

}  // namespace

TEST_CASE("fibres keep their size on charts that differ tenfold, and show no cut between them") {
  // A gently curved sheet, 40 mm square. Its right half has a tenth of the texels to the
  // millimetre, and is mirrored.
  std::string obj;
  for (const bool isRight : {false, true}) {
    addGrid(obj, 8, [&](double a, double b) {
      const double x = 20 * (a - (isRight ? 0 : 1));
      return std::array{x, 40 * b - 20, -x * x / 150, isRight ? 0.7 - 0.045 * a : 0.02 + 0.45 * a,
                        0.02 + (isRight ? 0.09 : 0.9) * b};
    });
  }
  const Bake& bake = bakeObj(
      obj, {"resolution=2048", "nap.resolution=256", "nap.tileMm=12.8", "nap.strands=2400"});
  REQUIRE(loadMesh(bake)->hasModelUvs);
  Settings settings = oneLight(600, {0, 0.6F, 1});
  settings.supersample = 1;
  Picture picture = draw(bake, settings);
  const int middle = picture.width / 2;
  // The coarser the fibres, the less of their contrast lies in one pixel's step.
  const auto size = [&](int left) {
    return stepOver(picture, 6, left, 150) / stepOver(picture, 1, left, 150);
  };
  CHECK(size(middle + 30) / size(middle - 190) == Approx(1).margin(0.1));
  const auto cut = [&] {
    return stepOver(picture, 1, middle - 1, 1) / stepOver(picture, 1, middle - 30, 60);
  };
  CHECK(cut() < 1.2);

  // The same measures do see a cut, and fibres a fifth larger.
  const Picture whole = picture;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = middle; x < picture.width; ++x) {
      picture.at(x, y, 1) = whole.sample(
          Mapping::tile,
          {(middle + 20 + (x - middle) / 1.2) / picture.width, (y + 0.5) / picture.height})[1];
    }
  }
  CHECK(cut() > 1.2);
  CHECK(size(middle + 30) / size(middle - 190) > 1.1);
}

TEST_CASE("a sphere given as a mesh has the colour of the ball's felt") {
  std::string obj;
  addGrid(obj, 48, [](double a, double b) {
    const Vector3d positionMm = 33.4 * directionAt(Mapping::equirect, {a, 1 - b});
    return std::array{positionMm.x(), positionMm.y(), positionMm.z(), a, b};
  });
  Settings settings = plainSettings(400);
  settings.tiltDeg = 0;
  const Eigen::Array3d mesh = draw(bakeObj(obj, {"resolution=512"}), settings).meanColor();
  const Eigen::Array3d ball =
      draw(fullBake({"resolution=512", "seam.widthMm=0.1", "seam.heightMm=0"}), settings)
          .meanColor();
  CAPTURE(mesh / ball);
  CHECK((mesh / ball - 1).abs().maxCoeff() < 0.04);
}

TEST_CASE("a model stands on the ground, shadows it and itself, and its nap sways") {
  const Bake& bear = fullBake({"extends=toy", "resolution=256", "loft.perCm2=5", "nap.heightMm=4"});
  Settings settings = oneLight(160, {-1, 0.8F, 0});
  settings.light.skyScale = 0.3F;
  settings.tiltDeg = 20;
  const Picture alone = draw(bear, settings);
  settings.without = {"shadows"};
  CHECK(alone.meanColor()[0] < 0.95 * draw(bear, settings).meanColor()[0]);
  settings.without = {};
  settings.sway = {0, 1, 0};
  CHECK(shrunkRms(draw(bear, settings), alone, 1) > 0.01);

  settings.light.ground = true;
  settings.background = "";
  const Picture picture = draw(bear, settings);
  const auto beside = [&](double side) {
    return picture.mean([&](double x, double y) { return side * x > 0.9 && y < -0.85 && y > -1; });
  };
  CHECK(beside(1) < 0.5 * beside(-1));
}

}  // namespace feltbake::test
