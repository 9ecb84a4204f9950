// From the felt's fields to each map's linear values. outputs/catalog.cpp says what they mean.
#pragma once

#include "finish/fields.hpp"

namespace feltbake {

struct MapSource {
  const Config& config;
  const Texels& texels;
  const Fields& fields;
};

/// Fills as many of `out`'s channels as map `id` has. Not for napLayers or loftCover.
void computeMap(MapId id, const MapSource& source, Batch4& out);

void computeSeamMask(const MapSource& source, Batch& out);
void computeAoDepth(const MapSource& source, Batch& out);

}  // namespace feltbake
