// Bakes into memory instead of files.
//
// A sink receives a map's rows as they are baked.
#pragma once

#include "baker/baker.hpp"
#include "baker/changes.hpp"

namespace feltbake {

/// Returns a sink that collects a map in `texture`, which must have its shape set and no levels.
std::shared_ptr<MapSink> textureSink(Texture& texture, MapId id, Mapping mapping, bool withMips);

struct DrawMesh;

/// All the outputs of a bake, held in memory.
struct MemoryBake {
  Material material;
  std::map<MapId, Texture> textures;  ///< Mip level 0 only.
  std::vector<Strand> strays;
  Loft loft;
  /// The triangles on which a model's bake is drawn. This is null unless the caller sets it.
  std::shared_ptr<const DrawMesh> mesh;
};

/// Bakes the selected `parts`. `onProgress` works like BakeHooks::onProgress.
MemoryBake bakeInMemory(const Config& config, const Surface& surface, const ImageSource& images,
                        const BakeParts& parts, const std::function<bool(double)>& onProgress);

}  // namespace feltbake
