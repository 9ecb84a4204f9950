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

Config tiny(Names more = {}) {
  more.insert(more.begin(), {"resolution=32", "nap.resolution=16", "nap.strands=100",
                             "loft.perCm2=1", "strays.fuzz=10", "strays.loops=10"});
  return configWith(more);
}

LiveBaker::Result nextResult(LiveBaker& baker) {
  for (int wait = 0; wait < 6000; ++wait) {
    if (std::optional<LiveBaker::Result> result = baker.take()) return *result;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw ioError("no result in a minute");
}

}  // namespace

TEST_CASE("shading keys change no map, and give the material that a bake would") {
  const Config before = tiny({"wet.amount=0.5"});
  Config after = before;
  for (const Parameter& parameter : parametersOf(after)) {
    if (contains(shadingKeys(), parameter.key))
      REQUIRE(assignValue(parameter, 0.13 * parameter.low + 0.87 * parameter.high));
  }
  const auto [first, preview] = bakePreview(before, false);
  const Bake second = bakePreview(after, false).first;
  CHECK(!needsBake(before, after));
  CHECK(!needsBake(before, tiny({"wet.amount=0.4", "felt.backColor=red"})));
  CHECK(needsBake(before, tiny({"wet.amount=0.5", "felt.mottle=2"})));
  CHECK(first.manifest.material != second.manifest.material);
  CHECK(preview.reshaded(after) == second.manifest.material);
  for (const auto& [id, texture] : first.inMemory->textures)
    CHECK((texture.levels == second.inMemory->textures.at(id).levels));
}

TEST_CASE("a blank decal in the editor leaves the others their own outlines") {
  Config config = tiny({"decals.0.image=builtin:dot"});
  config.decals.insert(config.decals.begin(), Decal{});
  CHECK(bakePreview(config, true).second.printShape(config, 1).tallness == 1);
}

TEST_CASE("a held edit gives a draft, a newer one replaces it, and an error is a result") {
  LiveBaker baker([] {});
  baker.hold(true);
  baker.request(tiny({"resolution=4096"}));
  const LiveBaker::Result draft = nextResult(baker);
  CHECK((draft.isDraft && draft.bake &&
         draft.bake->manifest.textures.at(MapId::albedo).shape.width == 512));
  baker.hold(false);
  baker.request(tiny({"seed=9"}));
  const LiveBaker::Result newer = nextResult(baker);
  CHECK((newer.preview.config.seed == 9 && !newer.isDraft));
  baker.request(tiny({"decals.0.image=absent.png"}));
  CHECK(mentions(nextResult(baker).error, "absent.png"));
}

TEST_CASE("a decal lands upright under the cursor, however the surface is turned") {
  for (const char* mapping : {"mapping=equirect", "mapping=tile"}) {
    const auto surface = makeSurface(configWith({mapping}));
    const bool isFlat = surface->facts.periodMm > 0;
    for (const float turnDeg : {0.0F, 40.0F, 100.0F, 190.0F}) {
      Settings settings;
      settings.rotation = rotationOf({isFlat ? 20 : turnDeg, isFlat ? 0.0F : 25.0F, turnDeg});
      const DecalView view(*surface, settings, {800, 600}, 400);
      Decal decal;
      decal.widthMm = 12;
      decal = view.placed(decal, {60, -40});
      CAPTURE(mapping, turnDeg);
      CHECK((view.centrePx(decal, 0) - Eigen::Vector2f(60, -40)).norm() < 1);
      CHECK((view.printAt(decal, 0.25, {78, -40}) && !view.printAt(decal, 0.25, {60, -22})));
      CHECK((view.centrePx(view.moved(decal, 0, {-20, 70}), 0) - Eigen::Vector2f(-20, 70)).norm() <
            1);
    }
  }
  // 10 mm along a ball of 33.4 mm, seen from 8 radii: 200 √63 sin θ / (8 - cos θ) pixels.
  const auto ball = makeSurface(Config());
  const Decal decal = DecalView(*ball, {}, {800, 600}, 400).placed({}, {66.47F, 0});
  CHECK((decal.xMm == 10 && decal.yMm == 0 && decal.panel == PanelChoice::front));
}

TEST_CASE("letter keys follow the layout") {
  CHECK(keyInLayout(GLFW_KEY_Y, "z") == GLFW_KEY_Z);
  CHECK(keyInLayout(GLFW_KEY_SEMICOLON, "m") == GLFW_KEY_M);
  CHECK(keyInLayout(GLFW_KEY_M, ",") == GLFW_KEY_COMMA);
  CHECK(keyInLayout(GLFW_KEY_Q, "'") == GLFW_KEY_UNKNOWN);
  CHECK(keyInLayout(GLFW_KEY_Z, "я") == GLFW_KEY_Z);
  CHECK(keyInLayout(GLFW_KEY_SPACE, "") == GLFW_KEY_SPACE);
}

}  // namespace feltbake::test
