// Bakes the maps that cover the surface.
//
// A sink receives a map's rows as they are baked.
#pragma once

#include <optional>

#include "artwork/artwork.hpp"
#include "maps/map_sink.hpp"
#include "maps/stage_times.hpp"

namespace feltbake {

struct MapOutput {
  MapId id;
  std::shared_ptr<MapSink> sink;
};

/// Bakes maps that all have the same width into `outputs`. Strips of rows are computed in parallel
/// and pass through each sink in order, so no whole map is ever in memory, and the bytes do not
/// depend on the number of threads. `onTexels` receives the texel count of each finished strip.
///
/// Returns the minimum and maximum stored height, if `height` is among the maps.
std::optional<std::array<float, 2>> bakeSurfaceMaps(
    const Config& config, const Surface& surface, const Artwork& artwork,
    const std::vector<MapOutput>& outputs, StageTimes& times,
    const std::function<void(std::size_t)>& onTexels);

}  // namespace feltbake
