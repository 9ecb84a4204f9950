// Checks that formulas which exist in both C++ and GLSL agree, and that the shaders still accept
// the hosts and the bakes of earlier releases. evaluateGlsl() takes an expression, the shader files
// to include, and the defines.
#include "export/common/flat_felt.hpp"
#include "export/common/flat_nap.hpp"
#include "shading/detail_levels.hpp"
#include "shading/shader_library.hpp"
#include "support/rendering.hpp"
#include "surface/ball/panels.hpp"

namespace feltbake::test {

TEST_CASE("the shaders and the exports map the nap onto the panels identically") {
  Material material;
  // The argument is an arbitrary rotation of the panels, in radians.
  const Panels panels(0.6);
  // `panelTurn` is the cosine and sine of that rotation, which is about +Z.
  material.panelTurn = panels.rotationCosSin();
  for (const bool isFrontPanel : {true, false}) {
    const Vector3d n = Vector3d(0.3, -0.5, isFrontPanel ? 0.7 : -0.7).normalized();
    const Eigen::Vector3f sheet =
        evaluateGlsl(fmt::format("vec3(ballTileFrame(vec3({}, {}, {}), {}).uv, 0)", n.x(), n.y(),
                                 n.z(), isFrontPanel),
                     {"panels.glsl"}, materialDefines(material));
    for (int c = 0; c < 2; ++c) {
      CHECK(sheet[c] * material.napTileMm / material.radiusMm ==
            Approx(panels.sheetOf(n, isFrontPanel)[c]).margin(1e-4));
    }
  }
}

TEST_CASE("the shaders and the exports project the nap onto a model identically") {
  const Material material;
  Names defines = materialDefines(material);
  // SWATCH and MODEL select the code for a model's mesh. The other three defines stand in for
  // varyings that this test does not read.
  defines.insert(defines.end(),
                 {"SWATCH", "MODEL", "vRestNormal vec3(0)", "vRestLay vec3(0)", "vLay vec4(0)"});
  const auto glsl = [](const Vector3d& v) {
    return fmt::format("vec3({}, {}, {})", v.x(), v.y(), v.z());
  };
  // The normals spiral from pole to pole, so some fall near a border between two projections, where
  // noise chooses the projection.
  constexpr int kPointCount = 24;
  for (int i = 0; i < kPointCount; ++i) {
    const double y = 1 - (2 * i + 1.0) / kPointCount;
    const Vector3d normal(std::sqrt(1 - y * y) * std::cos(2.4 * i), y,
                          std::sqrt(1 - y * y) * std::sin(2.4 * i));
    const Vector3d positionMm = 40 * normal + Vector3d(i, -7, 3);
    const Vector3d lay = normal.cross(Vector3d(std::sin(i), 1, std::cos(3 * i))).normalized();
    const std::string call =
        fmt::format("projectTile({}, {}, {})", glsl(positionMm), glsl(normal), glsl(lay));
    // Only three floats can be read back, so the tile's u axis is reduced to one by a dot product
    // with an arbitrary vector.
    const Eigen::Vector3f drawn = evaluateGlsl(
        fmt::format("vec3({0}.uv, dot({0}.axis, vec3(1, 2, 4)))", call), {"sheet.glsl"}, defines);
    const TileProjection exported = projectTile(material, positionMm, normal, lay);
    CAPTURE(i);
    for (int c = 0; c < 2; ++c) CHECK(drawn[c] == Approx(exported.uv[c]).margin(1e-3));
    CHECK(drawn.z() == Approx(exported.uAxis.dot(Vector3d(1, 2, 4))).margin(1e-3));
  }
}

TEST_CASE("the viewer's bound on the haze equals the height at which the shaders end it") {
  Material material;
  material.heightRangeMm = {0, 0};
  material.napHeightMm = 0.1F;
  material.loftMeanCover = 0.2F;
  for (const float loftHeightMm : {0.1F, 0.5F, 3.0F}) {
    material.loftHeightMm = loftHeightMm;
    Names defines = materialDefines(material);
    // LOFT switches on the loft, and with it the haze.
    defines.emplace_back("LOFT");
    // The argument is a pixel's width in millimetres. The haze is highest on a far ball, where it
    // also stands for the strays.
    const Eigen::Vector3f topMm =
        evaluateGlsl("vec3(hazeTopMm(5.0), hazeTopMm(0.05), 0)", {"material.glsl"}, defines);
    CHECK(topMm.x() == Approx(maxHazeHeightMm(loftHeightMm)).margin(1e-4));
    CHECK(topMm.y() < topMm.x());
  }
}

TEST_CASE("the shaders and the exports tint a fibre by its depth identically") {
  Material material;
  // `depthTint` is how much the colour deepens below the top fibres, where `sky` (the sky
  // visibility) is low.
  material.depthTint = 1.3F;
  for (const float sky : {0.05F, 0.5F, 0.95F}) {
    const Eigen::Vector3f color =
        evaluateGlsl(fmt::format("depthColor(vec3(0.7, 0.8, 0.1), {})", sky), {"felt.glsl"},
                     materialDefines(material));
    const std::array<float, 3> exported = fibreColor(material, {0.7F, 0.8F, 0.1F}, sky);
    for (int c = 0; c < 3; ++c) CHECK(color[c] == Approx(exported[c]).margin(1e-4));
  }
}

TEST_CASE("a host written for release 1.0.0 still constructs its Material") {
  // The numbers are the fields of release 1.0.0's Material, in order. The test reads back the 3 and
  // the last two.
  const std::string define =
      "MATERIAL Material(33.4, vec2(2, 3), vec2(0), vec2(1, 0), 25.6, 1.0, 0.25, 0.0, vec2(0.5), "
      "0.4, 5.0, vec3(1), 1.0, 0.5, 0.7, 0.8, 0.2, 40.0, 0.3, 0.5, vec4(1), 0.125, 0.75)";
  CHECK(evaluateGlsl("vec3(uMaterial.mapSizeMm.y, uMaterial.looseFibres, uMaterial.wetness)",
                     {"felt.glsl"}, {define}) == Eigen::Vector3f(3, 0.125F, 0.75F));
}

TEST_CASE("a bake from release 1.0.0 is drawn with the right size and colour") {
  const RenderedImage image =
      draw(openBake(fs::path(FELTBAKE_TESTS_DIR) / "compat/v1/bake"), plainSettings(200));
  CHECK(image.coveredPx() == Approx(kPi * 100 * 100).epsilon(0.05));
  const Eigen::Array3d color = image.meanColor();
  CHECK(color[1] > 0.2);
  CHECK(color[1] < 0.5);
  CHECK(color[1] > 2 * color[2]);
}

TEST_CASE("running finish.glsl on the baked maps reproduces the baked albedo") {
  const Bake& bake =
      mapsBake({"extends=logo", "resolution=256", "maps.finishOrder.resolution=256",
                "wear.amount=0.5", "wear.dirt=1", "wear.dust=0.2", "wet.amount=0.3",
                "felt.color=#ff00ff", "seam.color=#00ffff", "wear.dirtColor=#ff0000"});
  const FloatImage albedo = loadMap(bake, MapId::albedo);
  std::map<MapId, FloatImage> maps;
  for (const MapId id : {MapId::finishOrder, MapId::print, MapId::puttyMask})
    maps[id] = loadMap(bake, id);
  // The samples lie along the equator, which crosses both the print and the seam.
  float maxPrint = 0;
  float maxPutty = 0;
  for (int x = 2; x < 256; x += 6) {
    const auto at = [&](MapId id, int c) { return maps[id].at(x, 64, c); };
    // The scales and offsets decode the four channels of the finishOrder map, which say how
    // strongly a texel responds to dye, wear, dirt and water.
    const std::string order =
        fmt::format("FinishMasks({:f}, {:f}, {:f}, {:f})", 3 * at(MapId::finishOrder, 0) - 1,
                    2.5 * at(MapId::finishOrder, 1), 8 * at(MapId::finishOrder, 2),
                    15 * at(MapId::finishOrder, 3) - 10);
    // FINISH holds the bake's colours, and then its wear, dirt, dust and water. WEATHER is the
    // amount of each at this texel, and FRESH is the texel's colour before they are applied.
    const Eigen::Vector3f color = evaluateGlsl(
        fmt::format("weathered(mix(FRESH, FRESH * {:f} + vec3({:f}, {:f}, {:f}), WEATHER.inkLeft), "
                    "FINISH, WEATHER)",
                    1 - at(MapId::print, 3), at(MapId::print, 0), at(MapId::print, 1),
                    at(MapId::print, 2)),
        {"common.glsl", "finish.glsl"},
        {"FINISH Finish(vec3(1, 0, 1), vec3(0, 1, 1), vec3(1, 0, 0), 0.5, 1.0, 0.2, 0.3)",
         fmt::format("WEATHER weatherOf(FINISH, {}, {:f})", order, at(MapId::puttyMask, 0)),
         fmt::format("FRESH dyed(mix(FINISH.feltColor, FINISH.seamColor, {:f}), {}.dye)",
                     at(MapId::puttyMask, 0), order)});
    for (int c = 0; c < 3; ++c) CHECK(color[c] == Approx(albedo.at(x, 64, c)).margin(0.025));
    maxPrint = std::max(maxPrint, at(MapId::print, 3));
    maxPutty = std::max(maxPutty, at(MapId::puttyMask, 0));
  }
  CHECK(maxPrint > 0.5F);
  CHECK(maxPutty > 0.5F);
}

}  // namespace feltbake::test
