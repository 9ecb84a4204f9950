#include "fibres/strays.hpp"

#include "base/threads.hpp"
#include "fibres/drape.hpp"

namespace feltbake {

std::vector<Strand> growStrays(const Config& config, const Surface& surface,
                               const Artwork& artwork) {
  const Draper draper(config, surface, artwork);
  const std::vector<Family> families = familiesOf(Layer::strays, config, surface);
  const std::vector<Patch> patches = patchesOf(families, draper.ground);
  return gather<Strand>(patches.size(), [&](std::size_t i, std::vector<Strand>& strands) {
    const DrapedPatch patch = draper.drape(patches[i]);
    const DrapedPoint* point = patch.points.data();
    for (const Fibre& fibre : patch.fibres) {
      // The file has one colour for a strand: that at its root.
      Strand& strand =
          strands.emplace_back(Strand{patches[i].family->kind, fibre.widthMm, point->color, {}});
      while (strand.pointsMm.size() < fibre.points.size())
        strand.pointsMm.push_back(point++->positionMm);
    }
  });
}

}  // namespace feltbake
