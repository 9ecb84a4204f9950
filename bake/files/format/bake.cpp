// What is the same for a bake in a folder and one in memory.
#include "baker/memory_bake.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

bool hasMap(const Bake& bake, MapId id) {
  return bake.inMemory ? bake.inMemory->textures.contains(id)
                       : !bake.manifest.textures.at(id).files.empty();
}

Texture loadTexture(const Bake& bake, MapId id) {
  Texture texture = loadAsStored(bake, id);
  if (texture.levels.size() == 1) {
    buildMips(texture, infoOf(id).mipRule, mappingOf(id, bake.manifest.mapping));
  }
  return texture;
}

std::unique_ptr<Surface> surfaceOf(const Bake& bake) {
  return surfaceOf(bake.manifest, loadMesh(bake));
}

}  // namespace feltbake
