// The operations that work alike on a bake in a folder and a bake in memory.
//
// `manifest.leftOut` lists the maps that the user excluded with --maps.
#include "baker/memory_bake.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

bool hasMap(const Bake& bake, MapId id) {
  if (bake.inMemory) return bake.inMemory->textures.contains(id);
  return !bake.manifest.textures.at(id).files.empty() || bake.manifest.leftOut.contains(id);
}

void requireMaps(const Bake& bake, const std::set<MapId>& ids) {
  Names missing;
  for (const MapId id : ids) {
    if (bake.manifest.leftOut.contains(id)) missing.emplace_back(infoOf(id).name);
  }
  if (missing.empty()) return;
  throw inputError(
      "this command needs {}, which {} was baked without; add to its --maps, or leave that flag "
      "out",
      join(missing, ","), bake.folder.string());
}

Bake requireDrawable(Bake bake) {
  using enum MapId;
  requireUneditedConfig(bake);
  // These are the maps that the viewer and the exports read. docs/bake-format.md describes each
  // one.
  requireMaps(bake, {seamDistance, albedo, fiberDensity, fiberDirection, microNormal, aoDepth,
                     height, roughness, puttyMask, inkMask, napHeight, loftCover, napLayers});
  return bake;
}

Texture loadTexture(const Bake& bake, MapId id) {
  Texture texture = loadAsStored(bake, id);
  if (texture.levels.size() == 1) buildMips(texture, id, bake.manifest.mapping);
  return texture;
}

std::unique_ptr<Surface> surfaceOf(const Bake& bake) {
  return surfaceOf(bake.manifest, loadMesh(bake));
}

}  // namespace feltbake
