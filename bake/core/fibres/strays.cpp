// Grows the strays, and converts them to polylines (strands).
//
// A Draper grows fibres and bends them over the felt. Its `substrate` is the surface that they grow
// on.
#include "fibres/strays.hpp"

#include "base/threads.hpp"
#include "fibres/drape.hpp"

namespace feltbake {

std::vector<Strand> growStrays(const Config& config, const Surface& surface,
                               const Artwork& artwork) {
  const Draper draper(config, surface, artwork);
  const std::vector<Family> families = familiesOf(Layer::strays, config, surface);
  const std::vector<RootBatch> batches = rootBatchesOf(families, draper.substrate);
  return gather<Strand>(batches.size(), [&](std::size_t i, std::vector<Strand>& strands) {
    const DrapedBatch draped = draper.drape(batches[i]);
    const DrapedPoint* point = draped.points.data();
    for (const Fibre& fibre : draped.fibres) {
      // The strand file stores one colour for each strand, so use the colour at the root.
      Strand& strand =
          strands.emplace_back(Strand{batches[i].family->kind, fibre.widthMm, point->color, {}});
      while (strand.pointsMm.size() < fibre.points.size())
        strand.pointsMm.push_back(point++->positionMm);
    }
  });
}

}  // namespace feltbake
