// How PNG, ASTC and BC hold a half-float map as whole numbers.
#pragma once

#include "format/manifest.hpp"
#include "maps/map_sink.hpp"

namespace feltbake {

class Surface;

/// The range that holds map `id` in all but unusual bakes.
Packing usualPackingOf(const Surface& surface, MapId id);

/// Finds how far a half-float map's values reach from 0.
class ReachMeter : public MapSink {
 public:
  void addRows(ByteView rows) override;
  /// `packing`, or if that would clip a value, the next range of whole units that holds them all.
  [[nodiscard]] Packing widened(const Packing& packing) const;

 private:
  std::uint16_t largest_ = 0;  ///< a half float
};

}  // namespace feltbake
