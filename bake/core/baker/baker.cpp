// Runs the stages of a bake in parallel.
//
// A stage here is a step of the work. A sink receives a map's rows as they are baked, and `hooks_`
// holds the caller's callbacks, which supply the sinks and take the fibres.
#include "baker/baker.hpp"

#include <atomic>

#include "base/threads.hpp"
#include "felt/nap_size.hpp"
#include "fibres/loft.hpp"
#include "fibres/nap.hpp"
#include "fibres/strays.hpp"
#include "finish/material.hpp"
#include "maps/surface_pass.hpp"

namespace feltbake {
namespace {

/// The loft's weight in the progress report, as an equivalent number of texels.
constexpr std::size_t kLoftTexels = 1 << 19;

std::size_t texelsIn(const TextureShape& shape) {
  return shape.bytes() / infoOf(shape.format).texelBytes();
}

class Baker {
 public:
  Baker(const Config& config, const Surface& surface, const Artwork& artwork,
        const BakeHooks& hooks, StageTimes& times)
      : config_(config),
        surface_(surface),
        artwork_(artwork),
        hooks_(hooks),
        times_(times),
        material_(materialOf(config, surface)) {}

  Material run() {
    constexpr int kNap = 0;  // The key of the nap tile's pass, which is no valid width.
    std::map<int, std::vector<MapOutput>> passes;              // The maps, grouped by width.
    const MapSinks covers = hooks_.openMap(MapId::loftCover);  // The sinks of the loftCover map.
    for (const MapInfo& map : mapCatalog()) {
      if (map.id == MapId::loftCover) continue;
      const TextureShape shape = shapeOf(config_, map.id);
      for (std::shared_ptr<MapSink>& sink : hooks_.openMap(map.id)) {
        std::vector<MapOutput>& pass = passes[map.id == MapId::napLayers ? kNap : shape.width];
        if (pass.empty()) totalTexels_ += texelsIn(shape);
        pass.push_back({map.id, std::move(sink)});
      }
    }
    // Start the fibres first, so that their memory is freed before the largest maps' files fill up.
    std::vector<std::function<void()>> tasks;
    if (hooks_.takeLoft || !covers.empty()) {
      totalTexels_ += kLoftTexels;
      tasks.emplace_back([&] { bakeLoft(covers); });
    }
    if (hooks_.takeStrays) {
      tasks.emplace_back([&] {
        measureIsolated("strays",
                        [&] { hooks_.takeStrays(growStrays(config_, surface_, artwork_)); });
      });
    }
    for (auto& pass : passes) tasks.emplace_back([&] { bakeMaps(pass.second); });
    // The counter makes the tasks start in order, which forEachIndex() does not guarantee.
    std::atomic<std::size_t> next = 0;
    forEachIndex(tasks.size(), [&](std::size_t) { tasks[next++](); });
    return material_;
  }

 private:
  void bakeMaps(const std::vector<MapOutput>& outputs) {
    if (outputs.front().id == MapId::napLayers) {
      bakeNapLayers(outputs);
    } else if (const auto rangeMm = bakeSurfaceMaps(config_, surface_, artwork_, outputs, times_,
                                                    [&](std::size_t texels) { advance(texels); })) {
      material_.heightRangeMm = *rangeMm;
    }
    forEachIndex(outputs.size(), [&](std::size_t i) {
      const MapOutput& output = outputs[i];
      times_.measure(output.sink->stage(), [&] { output.sink->finish(); });
    });
  }

  void bakeNapLayers(const std::vector<MapOutput>& outputs) {
    const TextureShape shape = shapeOf(config_, MapId::napLayers);
    Nap nap;
    measureIsolated("nap", [&] {
      nap = bakeNap(config_, napTileMm(config_, surface_),
                    [&] { advance(texelsIn(shape) / shape.layers); });
    });
    material_.napMeanLight = nap.meanLight;
    const ByteView texels = nap.texture.levels[0];
    const std::size_t layerBytes = texels.size() / shape.layers;
    forEachIndex(outputs.size(), [&](std::size_t i) {
      const MapOutput& output = outputs[i];
      for (std::size_t offset = 0; offset < texels.size(); offset += layerBytes) {
        times_.measure(output.sink->stage(),
                       [&] { output.sink->addRows(texels.subspan(offset, layerBytes)); });
      }
    });
  }

  void bakeLoft(const MapSinks& covers) {
    const TextureShape shape = shapeOf(config_, MapId::loftCover);
    GrownLoft grown;
    measureIsolated("loft", [&] {
      grown = growLoft(config_, surface_, artwork_, *surface_.grid(shape.width));
    });
    advance(kLoftTexels / 2);
    material_.loftHeightMm = meanHeightMm(grown.loft);
    if (hooks_.measuresLoftCover || !covers.empty()) {
      material_.loftMeanCover = drawLoftCover(grown, shape, config_.mapping, [&](ByteView rows) {
        for (const auto& sink : covers) times_.measure(sink->stage(), [&] { sink->addRows(rows); });
      });
    }
    for (const auto& sink : covers) times_.measure(sink->stage(), [&] { sink->finish(); });
    if (hooks_.takeLoft) hooks_.takeLoft(std::move(grown.loft));
    advance(kLoftTexels / 2);
  }

  /// Times work that has parallel parts. The thread must not run other stages while it waits, or
  /// their time would be counted too.
  void measureIsolated(const std::string& stage, const std::function<void()>& work) {
    times_.measure(stage, [&] { runIsolated(work); });
  }

  /// Reports that `texels` more texels are done, and throws BakeCancelled if the caller asks to
  /// stop.
  void advance(std::size_t texels) {
    const std::scoped_lock lock(progressMutex_);
    doneTexels_ += texels;
    if (!hooks_.onProgress(static_cast<double>(doneTexels_) / static_cast<double>(totalTexels_)))
      throw BakeCancelled();
  }

  const Config& config_;
  const Surface& surface_;
  const Artwork& artwork_;
  const BakeHooks& hooks_;
  StageTimes& times_;
  Material material_;
  std::mutex progressMutex_;
  std::size_t totalTexels_ = 0;
  std::size_t doneTexels_ = 0;
};

}  // namespace

Material bakeFelt(const Config& config, const Surface& surface, const Artwork& artwork,
                  const BakeHooks& hooks, StageTimes& times) {
  return Baker(config, surface, artwork, hooks, times).run();
}

}  // namespace feltbake
