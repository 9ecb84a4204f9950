// Replaces the feltbake_format library. In the web build every bake is in memory, and no bake is of
// a model.
#include "baker/memory_bake.hpp"
#include "export/common/tier_model.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

Texture loadAsStored(const Bake& bake, MapId id) {
  return bake.inMemory->textures.at(id);
}

std::vector<Strand> loadStrays(const Bake& bake) {
  return bake.inMemory->strays;
}

Loft loadLoft(const Bake& bake) {
  return bake.inMemory->loft;
}

std::shared_ptr<const DrawMesh> loadMesh(const Bake& bake) {
  return bake.inMemory->mesh;
}

std::unique_ptr<Surface> surfaceOf(const Manifest& manifest,
                                   // NOLINTNEXTLINE(performance-unnecessary-value-param): fixed API
                                   std::shared_ptr<const DrawMesh> /*mesh*/) {
  return makeSurface(manifest.mapping, manifest.material);
}

Bake fitModelToTier(const Bake& bake, const ExportOptions& /*options*/,
                    const ModelBudget& /*budget*/) {
  return bake;
}

}  // namespace feltbake
