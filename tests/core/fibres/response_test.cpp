// The shaders apply a live finish to baked fibres. They must use the values that grew those fibres,
// so these tests compare the table of fibre families with the shaders' constants.
#include "fibres/family.hpp"
#include "shading/shader_library.hpp"
#include "shading/stray_kind.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns a constant's value as the shaders see it.
Approx shaderConstant(const std::string& name) {
  const std::string& glsl = shaderFile("material_fields.glsl");
  const std::string declaration = "const float " + name + " = ";
  const std::size_t start = glsl.find(declaration);
  REQUIRE(start != std::string::npos);
  return Approx(std::stod(glsl.substr(start + declaration.size())));
}

}  // namespace

TEST_CASE("every family of strays responds to the finish as the shaders assume") {
  const Config config;
  const std::vector<Family> families = familiesOf(Layer::strays, config, *makeSurface(config));
  REQUIRE(families.size() >= 6);
  for (const Family& family : families) {
    CAPTURE(family.name);
    // The shaders get a stray's kind packed into its vertices, and read a negative value as a stray
    // that crosses the seam.
    LoftPoint point{};
    storeStrayKind(point, family.kind);
    const bool isCrossing = strayKindAttribute(point) < 0;
    // `followsVigour` is an exponent: a fibre's height is scaled by the local vigour to this power.
    CHECK(family.followsVigour ==
          shaderConstant(isCrossing ? "kCrossingFollowsVigour" : "kStrayFollowsVigour"));
    // `perFluff` is the fraction by which the number of fibres grows on fully fluffed felt.
    // `perWater` is the fraction of them that is lost on soaked felt.
    CHECK(family.perFluff == shaderConstant("kStrayPerFluff"));
    CHECK(family.perWater == shaderConstant("kStrayPerWater"));
    // `missesInk` is the fraction of fibres that a print leaves without ink. The file of strays
    // does not distinguish the few bridging hairs from the other strays that cross the seam, so a
    // live print misses them as often as it misses those.
    if (family.name != "bridging hairs")
      CHECK(family.missesInk == shaderConstant("kStrayMissesInk"));
  }
}

TEST_CASE("a print misses every family of the loft as often as the shaders assume") {
  const Config config;
  for (const Family& family : familiesOf(Layer::loft, config, *makeSurface(config))) {
    CAPTURE(family.name);
    CHECK(family.missesInk == shaderConstant("kLoftMissesInk"));
  }
}

}  // namespace feltbake::test
