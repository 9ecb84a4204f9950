// Collects a bake's outputs in memory.
//
// A sink receives a map's rows as they are baked.
#include "baker/memory_bake.hpp"

namespace feltbake {
namespace {

class TextureSink : public MapSink {
 public:
  TextureSink(Texture& texture, MapId id, Mapping mapping, bool withMips)
      : texture_(texture), id_(id), mapping_(mapping), withMips_(withMips) {
    texture_.levels.emplace_back().reserve(texture.shape.bytes());
  }

  void addRows(ByteView rows) override { append(texture_.levels[0], rows); }

  void finish() override {
    if (withMips_) buildMips(texture_, id_, mapping_);
  }

 private:
  Texture& texture_;
  MapId id_;
  Mapping mapping_;
  bool withMips_;
};

}  // namespace

std::shared_ptr<MapSink> textureSink(Texture& texture, MapId id, Mapping mapping, bool withMips) {
  return std::make_shared<TextureSink>(texture, id, mapping, withMips);
}

MemoryBake bakeInMemory(const Config& config, const Surface& surface, const ImageSource& images,
                        const BakeParts& parts, const std::function<bool(double)>& onProgress) {
  MemoryBake bake;
  BakeHooks hooks;
  hooks.openMap = [&](MapId id) -> MapSinks {
    if (!parts.maps.contains(id)) return {};
    bake.textures[id].shape = shapeOf(config, id);
    return {textureSink(bake.textures[id], id, config.mapping, /*withMips=*/false)};
  };
  if (parts.hasFibres) {
    hooks.takeStrays = [&](std::vector<Strand> strands) { bake.strays = std::move(strands); };
    hooks.takeLoft = [&](Loft loft) { bake.loft = std::move(loft); };
  }
  hooks.onProgress = onProgress;
  StageTimes times;
  bake.material = bakeFelt(config, surface, Artwork(config, surface, images), hooks, times);
  return bake;
}

}  // namespace feltbake
