#pragma once

#include <optional>

#include "felt/artwork.hpp"
#include "job/map_writer.hpp"
#include "job/stage_times.hpp"

namespace feltbake {

/// Bakes the maps of one width through `writers`. Strips of rows are computed side by side and
/// pass through each writer in order, so no whole map is ever in memory, and the bytes do not
/// depend on the number of threads. `onTexels` hears of each finished strip.
///
/// Returns the lowest and highest stored height, if `height` is among the maps.
std::optional<std::array<float, 2>> bakeSurfaceMaps(
    const Config& config, const Artwork& artwork, std::vector<MapWriter>& writers,
    StageTimes& times, const std::function<void(std::size_t)>& onTexels);

}  // namespace feltbake
