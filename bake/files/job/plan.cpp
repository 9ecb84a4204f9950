// Builds manifests that list no files. The loft is the sparse layer of loose fibres above the felt,
// and the strays are the few long fibres that stand out.
#include "job/plan.hpp"

#include "base/version.hpp"
#include "config/describe.hpp"
#include "job/packing.hpp"

namespace feltbake {

Manifest planManifest(const Config& config, const Surface& surface) {
  Manifest manifest;
  manifest.generator = kGenerator;
  manifest.config = formatConfig(config);
  manifest.mapping = config.mapping;
  for (const MapInfo& map : mapCatalog()) {
    manifest.textures[map.id] = {shapeOf(config, map.id), defaultPackingOf(surface, map.id), {}};
  }
  if (const Seams* seams = surface.seams()) {
    manifest.seamLengthMm = seams->lengthMm();
    manifest.centreline = seams->centreline();
  }
  return manifest;
}

Bake bakeFromMemory(MemoryBake baked, const Config& config, const Surface& surface) {
  Manifest manifest = planManifest(config, surface);
  manifest.material = baked.material;
  manifest.strayCount = baked.strays.size();
  // `pointCounts` has one entry for each fibre.
  manifest.loftCount = baked.loft.pointCounts.size();
  return {"", std::move(manifest), std::make_shared<MemoryBake>(std::move(baked))};
}

}  // namespace feltbake
