// Facts that both the C++ and the GLSL hold.
#include "export/common/flat_felt.hpp"
#include "render/studio.hpp"
#include "shading/shader_library.hpp"
#include "surface/ball/panels.hpp"

namespace feltbake::test {

TEST_CASE("the shaders and the exports lay the nap on the panels alike") {
  Material material;
  const Panels panels(0.6);
  material.panelTurn = panels.turnCosSin();
  for (const bool isFront : {true, false}) {
    const Vector n = Vector(0.3, -0.5, isFront ? 0.7 : -0.7).normalized();
    const Eigen::Vector3f sheet = evaluate(
        fmt::format("vec3(sheetAt(vec3({}, {}, {}), {}).uv, 0)", n.x(), n.y(), n.z(), isFront),
        {"panels.glsl"}, materialDefines(material));
    for (int c = 0; c < 2; ++c) {
      CHECK(sheet[c] * material.napTileMm / material.radiusMm ==
            Approx(panels.sheetOf(toArray(n), isFront)[c]).margin(1e-4));
    }
  }
}

TEST_CASE("the shaders and the exports colour a fibre by its depth alike") {
  Material material;
  material.depthTint = 1.3F;
  for (const float sky : {0.05F, 0.5F, 0.95F}) {
    const Eigen::Vector3f color = evaluate(fmt::format("depthColor(vec3(0.7, 0.8, 0.1), {})", sky),
                                           {"felt.glsl"}, materialDefines(material));
    const std::array<float, 3> exported = fibreColor(material, {0.7F, 0.8F, 0.1F}, sky);
    for (int c = 0; c < 3; ++c) CHECK(color[c] == Approx(exported[c]).margin(1e-4));
  }
}

TEST_CASE("a host written for release 1.0.0 still constructs its Material") {
  const std::string define =
      "MATERIAL Material(33.4, vec2(2, 3), vec2(0), vec2(1, 0), 25.6, 1.0, 0.25, 0.0, vec2(0.5), "
      "0.4, 5.0, vec3(1), 1.0, 0.5, 0.7, 0.8, 0.2, 40.0, 0.3, 0.5, vec4(1), 0.125, 0.75)";
  CHECK(evaluate("vec3(uMaterial.mapSizeMm.y, uMaterial.looseFibres, uMaterial.wetness)",
                 {"felt.glsl"}, {define}) == Eigen::Vector3f(3, 0.125F, 0.75F));
}

TEST_CASE("a bake of release 1.0.0 draws") {
  const Picture picture =
      draw(openBake(fs::path(FELTBAKE_TESTS_DIR) / "compat/v1/bake"), plainSettings(200));
  CHECK(picture.coveredPx() == Approx(kPi * 100 * 100).epsilon(0.05));
  const Eigen::Array3d color = picture.meanColor();
  CHECK((color[1] > 0.2 && color[1] < 0.5 && color[1] > 2 * color[2]));
}

}  // namespace feltbake::test
