// Runs a whole bake. It takes a config, and passes the maps and fibres to the caller's hooks.
//
// A sink receives a map's rows as they are baked. Artwork holds the user's decals and images.
#pragma once

#include "artwork/artwork.hpp"
#include "maps/map_sink.hpp"
#include "maps/stage_times.hpp"
#include "outputs/loft.hpp"
#include "outputs/strands.hpp"

namespace feltbake {

/// The exception that is thrown when BakeHooks::onProgress returns false.
struct BakeCancelled : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the bake was cancelled"; }
};

/// The callbacks that receive a bake's outputs. Each may be called from any thread.
struct BakeHooks {
  /// Returns the sinks for map `id`. A map with no sinks is not computed.
  std::function<MapSinks(MapId id)> openMap;
  /// These two receive the fibres. Leave either one empty to skip those fibres.
  std::function<void(std::vector<Strand>)> takeStrays;
  std::function<void(Loft)> takeLoft;
  /// Whether to measure Material::loftMeanCover even if the `loftCover` map has no sink.
  bool measuresLoftCover = true;
  /// Receives the progress, from 0 to 1, in one call at a time. Returning false cancels the bake.
  std::function<bool(double fraction)> onProgress = [](double) { return true; };
};

/// Bakes the felt and returns its material. A constant that is measured from `height`, `napLayers`
/// or the loft keeps its default if that output is skipped.
Material bakeFelt(const Config& config, const Surface& surface, const Artwork& artwork,
                  const BakeHooks& hooks, StageTimes& times);

}  // namespace feltbake
