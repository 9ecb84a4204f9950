// The bake itself: a config in; maps, strands and material out, to wherever the caller says.
#pragma once

#include "artwork/artwork.hpp"
#include "maps/map_sink.hpp"
#include "maps/stage_times.hpp"
#include "outputs/loft.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

/// Thrown when BakeHooks::onProgress asks to stop.
struct BakeCancelled : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the bake was cancelled"; }
};

/// Each may be called from any thread.
struct BakeHooks {
  /// Where map `id` goes. One that goes nowhere is not computed.
  std::function<MapSinks(MapId id)> openMap;
  /// Either may be empty, to do without.
  std::function<void(std::vector<Strand>)> takeStrays;
  std::function<void(Loft)> takeLoft;
  /// False leaves Material::loftMeanCover alone, unless `loftCover` is wanted too.
  bool measuresLoftCover = true;
  /// From 0 to 1, one call at a time. False cancels the bake.
  std::function<bool(double share)> onProgress = [](double) { return true; };
};

/// Returns the material. What is measured from `height`, `napLayers` or the loft keeps its
/// default without them.
Material bakeFelt(const Config& config, const Surface& surface, const Artwork& artwork,
                  const BakeHooks& hooks, StageTimes& times);

}  // namespace feltbake
