#include "edit/preview.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {

TEST_CASE("the editor outlines lettering at the size and place that it prints") {
  Config config = configWith(
      {"resolution=32", "nap.resolution=16", "nap.strands=100", "loft.perCm2=1", "strays.fuzz=10",
       R"(decals=[{"text": "H", "heightMm": 6}, {"text": "OOOOOOOOOOOO", "arcDeg": 360}])"});
  const Preview preview = bakePreview(config, false).second;
  const auto heightMm = [&] {
    return preview.printed(config, 0).widthMm * preview.printShape(config, 0).tallness;
  };
  CHECK(heightMm() == Approx(6).epsilon(0.01));
  config.decals[0].heightMm = 9;  // with no new bake
  CHECK(heightMm() == Approx(9).epsilon(0.01));
  // A ring 30 mm across hangs from the middle of its top letters.
  const Decal ring = preview.printed(config, 1);
  CHECK(ring.widthMm == 30);
  CHECK(ring.yMm == Approx(-13).margin(1));
}

}  // namespace feltbake::test
