// Builds manifests that list no files.
#include "job/plan.hpp"

#include "base/version.hpp"
#include "config/describe.hpp"
#include "job/packing.hpp"

namespace feltbake {

Manifest planManifest(const Config& config, const Surface& surface) {
  Manifest manifest;
  // kGenerator is this program's name and version.
  manifest.generator = kGenerator;
  manifest.config = formatConfig(config);
  manifest.mapping = config.mapping;
  for (const MapInfo& map : mapCatalog()) {
    // The entry holds the map's size and format, the scale and bias with which it is stored as
    // integers, and an empty list of files.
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
  // The empty string is the bake's folder: it has none.
  return {"", std::move(manifest), std::make_shared<MemoryBake>(std::move(baked))};
}

}  // namespace feltbake
