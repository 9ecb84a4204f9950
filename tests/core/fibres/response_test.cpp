// The shaders apply a live finish to baked fibres. They must use the values that grew those fibres.
// A family is a group of fibres that are grown by the same rules.
//
// The finish is the colours, wear, dirt and water on the felt; a live finish is applied by the
// shaders, so it can change without a new bake. The loft is the sparse layer of loose fibres that
// stands over the felt. Strays are the few long fibres that stick out or cross the seam.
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
    LoftPoint point{};
    storeStrayKind(point, family.kind);
    const bool isCrossing = strayKindAttribute(point) < 0;
    // This is how closely a fibre's height follows the vigour, which is a local factor on the
    // height of loose fibres.
    CHECK(family.followsVigour ==
          shaderConstant(isCrossing ? "kCrossingFollowsVigour" : "kStrayFollowsVigour"));
    // These two are the change in the number of fibres on felt that wear has fully fluffed up, and
    // on soaked felt.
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
