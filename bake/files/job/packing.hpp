// Chooses the scale and bias with which PNG, ASTC and BC store a half-float map as integers.
#pragma once

#include "format/manifest.hpp"
#include "maps/map_sink.hpp"

namespace feltbake {

class Surface;

/// Returns a packing whose range covers map `id` in all but unusual bakes.
Packing defaultPackingOf(const Surface& surface, MapId id);

/// Finds the largest absolute value in a half-float map.
class MagnitudeMeter : public MapSink {
 public:
  void addRows(ByteView rows) override;
  /// Returns `packing` if it clips no value. Otherwise returns the smallest symmetric range with
  /// whole-number limits that covers every value.
  [[nodiscard]] Packing widened(const Packing& packing) const;

 private:
  std::uint16_t maxMagnitudeBits_ = 0;  ///< The bit pattern of a half float.
};

}  // namespace feltbake
