// Tests the rendering of felt on models.
#include "base/portable_math.hpp"
#include "support/rendering.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake::test {
namespace {

/// Appends a grid of quads to an OBJ file. `vertexAt` maps two parameters from 0 to 1 to x, y, z, u
/// and v.
template <class At>
void addGrid(std::string& obj, int steps, const At& vertexAt) {
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      for (const auto& [right, up] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
        const auto [x, y, z, u, v] =
            vertexAt((column + right + 0.0) / steps, (row + up + 0.0) / steps);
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

/// Returns the RMS difference in green between pixels that are `offsetPx` apart in X, over
/// `columns` columns from `left`.
double rmsDifferenceAt(const RenderedImage& image, int offsetPx, int left, int columns) {
  std::vector<double> steps;
  for (int y = 100; y < image.height - 100; ++y) {
    for (int x = left; x < left + columns; ++x)
      steps.push_back(image.at(x + offsetPx, y, 1) - image.at(x, y, 1));
  }
  return rmsOf(steps);
}

}  // namespace

TEST_CASE(
    "fibres have one size on UV charts whose scales differ tenfold, with no visible boundary") {
  // The model is a gently curved sheet, 40 mm square. The chart of its right half is mirrored, and
  // has a tenth of the texel density.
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
  Settings settings = singleLightSettings(600, {0, 0.6F, 1});
  settings.supersample = 1;
  RenderedImage image = draw(bake, settings);
  const int middle = image.width / 2;
  // The coarser the fibres are, the less of their contrast lies between adjacent pixels.
  const auto fibreSize = [&](int left) {
    return rmsDifferenceAt(image, 6, left, 150) / rmsDifferenceAt(image, 1, left, 150);
  };
  CHECK(fibreSize(middle + 30) / fibreSize(middle - 190) == Approx(1).margin(0.1));
  const auto boundaryContrast = [&] {
    return rmsDifferenceAt(image, 1, middle - 1, 1) / rmsDifferenceAt(image, 1, middle - 30, 60);
  };
  CHECK(boundaryContrast() < 1.2);

  // As a control, the right half is shifted and enlarged by a fifth. Both measurements must detect
  // that.
  const RenderedImage original = image;
  for (int y = 0; y < image.height; ++y) {
    for (int x = middle; x < image.width; ++x) {
      image.at(x, y, 1) = original.sample(
          Mapping::tile,
          {(middle + 20 + (x - middle) / 1.2) / image.width, (y + 0.5) / image.height})[1];
    }
  }
  CHECK(boundaryContrast() > 1.2);
  CHECK(fibreSize(middle + 30) / fibreSize(middle - 190) > 1.1);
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
  // The mesh has no seam, so the ball's seam is made as slight as possible.
  const Eigen::Array3d ball =
      draw(fullBake({"resolution=512", "seam.widthMm=0.1", "seam.heightMm=0"}), settings)
          .meanColor();
  CAPTURE(mesh / ball);
  CHECK((mesh / ball - 1).abs().maxCoeff() < 0.04);
}

TEST_CASE("a model shadows itself and the ground, and its nap sways") {
  const Bake& bear = fullBake({"extends=toy", "resolution=256", "loft.perCm2=5", "nap.heightMm=4"});
  Settings settings = singleLightSettings(160, {-1, 0.8F, 0});
  settings.light.skyScale = 0.3F;
  settings.tiltDeg = 20;
  // `alone` is the bear with no ground.
  const RenderedImage alone = draw(bear, settings);
  settings.without = {"shadows"};
  CHECK(alone.meanColor()[0] < 0.95 * draw(bear, settings).meanColor()[0]);
  settings.without = {};
  // The nap bends as if it trailed a rotation about Y. The vector's length is how far it bends, as
  // a fraction of the nap's thickness.
  settings.sway = {0, 1, 0};
  CHECK(relativeRmsDifference(draw(bear, settings), alone, 1) > 0.01);

  settings.light.ground = true;
  // An empty string selects the lighting set-up's own background.
  settings.background = "";
  const RenderedImage image = draw(bear, settings);
  // Returns the brightness of the ground on the right (1) or the left (-1). The light is on the
  // left.
  const auto beside = [&](double side) {
    return image.mean([&](double x, double y) { return side * x > 0.9 && y < -0.85 && y > -1; });
  };
  CHECK(beside(1) < 0.5 * beside(-1));
}

}  // namespace feltbake::test
