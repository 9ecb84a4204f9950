// Converts the felt's fields to each map's linear values. outputs/catalog.cpp describes the maps.
//
// The nap is the dense, matted layer of fibres. The loft is the sparse, loose fibres above the nap.
#pragma once

#include "finish/fields.hpp"

namespace feltbake {

/// The inputs for one batch of a map: the texels' positions and sizes, and the felt at them.
struct MapSource {
  const Config& config;
  const Texels& texels;
  const Fields& fields;
};

/// Fills as many channels of `out` as map `id` has. `id` must not be napLayers or loftCover, which
/// are drawn from fibres.
void computeMap(MapId id, const MapSource& source, Batch4& out);

/// These two compute the `seamMask` and `aoDepth` maps, each of which has one channel.
void computeSeamMask(const MapSource& source, Batch& out);
void computeAoDepth(const MapSource& source, Batch& out);

}  // namespace feltbake
