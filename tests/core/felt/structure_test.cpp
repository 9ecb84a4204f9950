// The structure (seam, relief, tufts and lay) must not depend on the finish's config keys, because
// the live finish changes those keys without baking again.
#include "finish/fields.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// Returns the ball's felt at a fixed batch of kBatch points within 8 mm of the seam. `Fields`
/// holds both the structure and the finish, each quantity as a Batch of one float per point.
Fields feltNearSeam(const Names& settings) {
  const Config config = configWith(settings);
  const std::unique_ptr<Surface> surface = makeSurface(config);
  const Artwork artwork(config, *surface, {});
  std::vector<Vector3d> pointsMm(kBatch);
  Random random(/*seed=*/1, /*stream=*/0);
  for (Vector3d& pointMm : pointsMm) {
    const std::uint64_t alongSeam = random.bits();
    pointMm = surface->seams()->pointBesideMm(alongSeam, random.uniform(-8, 8));
  }
  constexpr double kTexelMm = 0.1;
  return FeltModel(config, *surface, artwork, kTexelMm).evaluate(surface->sitesNear(pointsMm));
}

/// Returns, by name, the fields of the structure that the finish only reads.
std::map<std::string, Batch> structureFields(const Structure& s) {
  return {{"seamDistanceMm", s.seamDistanceMm},
          {"putty.edgeMm", s.putty.edgeMm},
          {"putty.cover", s.putty.cover},
          {"putty.reliefMm", s.putty.reliefMm},
          {"slope[0]", s.slope[0]},
          {"slope[1]", s.slope[1]},
          {"lay[0]", s.lay[0]},
          {"lay[1]", s.lay[1]},
          {"wisps", s.wisps},
          {"tufts", s.tufts},
          {"shag", s.shag},
          {"mottle", s.mottle},
          // `hollow` is how far a point lies below its neighbours.
          {"hollow", s.hollow},
          // The last four say how strongly a point responds to dye, wear, dirt and water.
          {"dye", s.dye},
          {"rubbed", s.rubbed},
          {"soiled", s.soiled},
          {"wetted", s.wetted}};
}

TEST_CASE("the finish's config keys do not change the structure") {
  const Fields lightlyWorn = feltNearSeam({"wear.amount=0.2", "wet.amount=0.1"});
  const Fields heavilyWorn = feltNearSeam({"wear.amount=0.9", "wear.dirt=2", "wet.amount=0.8",
                                           "felt.color=#ff0000", "seam.color=#000000"});
  const std::map<std::string, Batch> expected = structureFields(lightlyWorn);
  for (const auto& field : structureFields(heavilyWorn)) {
    INFO(field.first);
    CHECK(field.second == expected.at(field.first));
  }

  // The comparison is meaningful only if the finish did change, and if another structure differs.
  for (int i = 0; i < kBatch; ++i) {
    CHECK(heavilyWorn.dirt[i] > lightlyWorn.dirt[i]);
    CHECK(heavilyWorn.water[i] > lightlyWorn.water[i]);
  }
  CHECK(structureFields(feltNearSeam({"wear.amount=0.2", "wet.amount=0.1", "seed=2"})) != expected);
}

}  // namespace
}  // namespace feltbake::test
