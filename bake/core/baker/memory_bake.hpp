#pragma once

#include "baker/baker.hpp"
#include "baker/changes.hpp"

namespace feltbake {

/// Collects a map in `texture`, which must have its shape and no levels yet.
std::shared_ptr<MapSink> textureSink(Texture& texture, MapId id, Mapping mapping, bool withMips);

struct DrawMesh;

/// All that a bake holds.
struct MemoryBake {
  Material material;
  std::map<MapId, Texture> textures;  ///< level 0 alone
  std::vector<Strand> strays;
  Loft loft;
  std::shared_ptr<const DrawMesh> mesh;  ///< for the caller to fill in
};

/// `onProgress` is as in BakeHooks.
MemoryBake bakeInMemory(const Config& config, const Surface& surface, const ImageSource& images,
                        const BakeParts& parts, const std::function<bool(double)>& onProgress);

}  // namespace feltbake
