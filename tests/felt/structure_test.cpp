#include "finish/fields.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// The ball's felt at places beside the seam and on it.
Fields feltWith(const Names& settings) {
  const Config config = configWith(settings);
  const std::unique_ptr<Surface> surface = makeSurface(config);
  const Artwork artwork(config, *surface, {});
  std::vector<Direction> placesMm(kBatch);
  Random random(1, 0);
  for (Direction& placeMm : placesMm)
    placeMm = surface->seams()->pointBesideMm(random.bits(), random.uniform(-8, 8));
  return FeltModel(config, *surface, artwork, 0.1).evaluate(surface->sitesNear(placesMm));
}

std::vector<Batch> structureOf(const Structure& s) {
  return {s.putty.edgeMm, s.putty.poreOrder, s.putty.grimeOrder, s.seamHeightMm,
          s.seamSlope[0], s.lumpsMm,         s.lay[0],           s.clumps,
          s.order.rubbed, s.order.soiled,    s.order.wetted,     s.mottle};
}

TEST_CASE("the finish leaves the structure alone") {
  const Fields played = feltWith({"wear.amount=0.2", "wet.amount=0.1"});
  const Fields ruined = feltWith({"wear.amount=0.9", "wear.dirt=2", "wet.amount=0.8",
                                  "felt.color=#ff0000", "seam.color=#000000"});
  CHECK(structureOf(played) == structureOf(ruined));
  CHECK(structureOf(played) !=
        structureOf(feltWith({"wear.amount=0.2", "wet.amount=0.1", "seed=2"})));
  for (int i = 0; i < kBatch; ++i) {
    CHECK(ruined.wear.dirt[i] > played.wear.dirt[i]);
    CHECK(ruined.wear.bald[i] >= played.wear.bald[i]);
    CHECK(ruined.water[i] > played.water[i]);
  }
}

}  // namespace
}  // namespace feltbake::test
