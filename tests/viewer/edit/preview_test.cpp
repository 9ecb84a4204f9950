// Checks the editor's in-memory bakes, its placement of decals, and its handling of keyboard
// layouts.
// A shading key is a config key that changes only the shaders' constants. A draft is a quick bake
// at a low resolution, and a print is one copy of a decal on the felt.
#include "edit/preview.hpp"

#include <GLFW/glfw3.h>

#include <nlohmann/json.hpp>

#include "app/controls.hpp"
#include "baker/memory_bake.hpp"
#include "config/parameters.hpp"
#include "edit/decal_view.hpp"
#include "edit/live_baker.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns a config that bakes quickly, with extra "KEY=VALUE" settings.
Config tinyConfig(Names settings = {}) {
  settings.insert(settings.begin(), {"resolution=32", "nap.resolution=16", "nap.strands=100",
                                     "loft.perCm2=1", "strays.fuzz=10", "strays.loops=10"});
  return configWith(settings);
}

/// Waits up to a minute for the baker's next result.
LiveBaker::Result nextResult(LiveBaker& baker) {
  for (int wait = 0; wait < 6000; ++wait) {
    if (std::optional<LiveBaker::Result> result = baker.take()) return *result;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw ioError("no result in a minute");
}

}  // namespace

TEST_CASE("shading keys change no map, and give the material that a bake would") {
  const Config before = tinyConfig({"wet.amount=0.5"});
  Config after = before;
  // Move each shading key to an arbitrary value in its range that is not its default.
  for (const Parameter& parameter : parametersOf(after)) {
    if (contains(shadingKeys(), parameter.key))
      REQUIRE(assignValue(parameter, 0.13 * parameter.low + 0.87 * parameter.high));
  }
  // bakePreview() returns the bake, and a Preview from which the editor derives materials and decal
  // outlines without baking again.
  const auto [first, preview] = bakePreview(before, /*isDraft=*/false);
  const Bake second = bakePreview(after, /*isDraft=*/false).first;
  CHECK(!needsBake(before, after));
  CHECK(!needsBake(before, tinyConfig({"wet.amount=0.4", "felt.backColor=red"})));
  CHECK(needsBake(before, tinyConfig({"wet.amount=0.5", "felt.mottle=2"})));
  CHECK(first.manifest.material != second.manifest.material);
  CHECK(preview.materialFor(after) == second.manifest.material);
  for (const auto& [id, texture] : first.inMemory->textures) {
    CAPTURE(infoOf(id).name);
    // The extra parentheses stop Catch2 from printing every texel on a failure.
    CHECK((texture.levels == second.inMemory->textures.at(id).levels));
  }
}

TEST_CASE("a blank decal does not affect the outlines of the other decals") {
  Config config = tinyConfig({"decals.0.image=builtin:dot"});
  config.decals.insert(config.decals.begin(), Decal{});
  // `aspect` is a decal's height over its width. Decal 1 is the round dot.
  CHECK(bakePreview(config, /*isDraft=*/true).second.printShape(config, 1).aspect == 1);
}

TEST_CASE("the live baker drafts during a gesture, takes a newer request, and reports errors") {
  // The empty lambda is the callback for a finished bake.
  LiveBaker baker([] {});
  baker.setInteracting(true);
  baker.request(tinyConfig({"resolution=4096"}));
  const LiveBaker::Result draft = nextResult(baker);
  CHECK(draft.isDraft);
  REQUIRE(draft.bake.has_value());
  CHECK(draft.bake->manifest.textures.at(MapId::albedo).shape.width == 512);
  baker.setInteracting(false);
  baker.request(tinyConfig({"seed=9"}));
  const LiveBaker::Result newer = nextResult(baker);
  CHECK(newer.preview.config.seed == 9);
  CHECK(!newer.isDraft);
  baker.request(tinyConfig({"decals.0.image=absent.png"}));
  CHECK(mentions(nextResult(baker).error, "absent.png"));
}

TEST_CASE("a decal lands upright under the cursor, at any rotation of the surface") {
  for (const char* mapping : {"mapping=equirect", "mapping=tile"}) {
    const auto surface = makeSurface(configWith({mapping}));
    // `facts` holds the surface's constant properties. Only a swatch repeats, and so has a period.
    const bool isFlat = surface->facts.periodMm > 0;
    for (const float angleDeg : {0.0F, 40.0F, 100.0F, 190.0F}) {
      Settings settings;
      settings.rotation = rotationOf({isFlat ? 20 : angleDeg, isFlat ? 0.0F : 25.0F, angleDeg});
      // The image is 800x600 pixels, and the surface is 400 pixels wide in it. Positions are in
      // pixels from the centre, and the 0 in the calls below selects the decal's first print.
      const DecalView view(*surface, settings, {800, 600}, 400);
      Decal decal;
      decal.widthMm = 12;
      decal = view.placed(decal, {60, -40});
      CAPTURE(mapping, angleDeg);
      CHECK((view.centrePx(decal, 0) - Eigen::Vector2f(60, -40)).norm() < 1);
      // The decal is four times as wide as it is tall. If it is upright, it covers a point 18
      // pixels to the right of its centre, but not one 18 pixels above.
      CHECK(view.printAt(decal, 0.25, {78, -40}).has_value());
      CHECK(!view.printAt(decal, 0.25, {60, -22}).has_value());
      CHECK((view.centrePx(view.moved(decal, 0, {-20, 70}), 0) - Eigen::Vector2f(-20, 70)).norm() <
            1);
    }
  }
  // An arc of 10 mm on a ball of radius 33.4 mm subtends θ = 10 / 33.4 radians. With the camera 8
  // radii away and an outline of radius 200 pixels, the arc ends 200 √63 sin θ / (8 - cos θ) =
  // 66.47 pixels from the centre.
  const auto ball = makeSurface(Config());
  const Decal decal = DecalView(*ball, {}, {800, 600}, 400).placed({}, {66.47F, 0});
  CHECK(decal.xMm == 10);
  CHECK(decal.yMm == 0);
  CHECK(decal.panel == PanelChoice::front);
}

TEST_CASE("letter keys follow the keyboard layout") {
  // The arguments are a key's position on a US keyboard, and its label in the user's layout. The
  // layouts are German, French (twice), Dvorak and Russian; the space bar has no label.
  CHECK(keyInLayout(GLFW_KEY_Y, "z") == GLFW_KEY_Z);
  CHECK(keyInLayout(GLFW_KEY_SEMICOLON, "m") == GLFW_KEY_M);
  CHECK(keyInLayout(GLFW_KEY_M, ",") == GLFW_KEY_COMMA);
  CHECK(keyInLayout(GLFW_KEY_Q, "'") == GLFW_KEY_UNKNOWN);
  CHECK(keyInLayout(GLFW_KEY_Z, "я") == GLFW_KEY_Z);
  CHECK(keyInLayout(GLFW_KEY_SPACE, "") == GLFW_KEY_SPACE);
}

}  // namespace feltbake::test
