// Tests the outline that the editor draws around a decal. printed() returns a decal with the width
// and position at which it is printed, and a print's `aspect` is its height over its width.
#include "edit/preview.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {

TEST_CASE("the editor outlines a text decal at the size and position at which it is printed") {
  Config config = configWith(
      {"resolution=32", "nap.resolution=16", "nap.strands=100", "loft.perCm2=1", "strays.fuzz=10",
       R"(decals=[{"text": "H", "heightMm": 6}, {"text": "OOOOOOOOOOOO", "arcDeg": 360}])"});
  const Preview preview = bakePreview(config, /*isDraft=*/false).second;
  const auto heightMm = [&] {
    return preview.printed(config, 0).widthMm * preview.printShape(config, 0).aspect;
  };
  CHECK(heightMm() == Approx(6).epsilon(0.01));
  config.decals[0].heightMm = 9;  // The outline must follow this edit without a new bake.
  CHECK(heightMm() == Approx(9).epsilon(0.01));
  // The decal's position is the middle of the ring's top letters. The ring is 30 mm across, so its
  // centre is about 13 mm lower.
  const Decal ring = preview.printed(config, 1);
  CHECK(ring.widthMm == 30);
  CHECK(ring.yMm == Approx(-13).margin(1));
}

}  // namespace feltbake::test
