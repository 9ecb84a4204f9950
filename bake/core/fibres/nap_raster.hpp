#pragma once

#include "fibres/nap_fibres.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// The planes of a rasterized layer. All but the first are premultiplied by it.
enum NapPlane { kCoverage, kCos2, kSin2, kLight };

/// Draws the parts of `strands` that lie in `layer`, the higher over the lower, wrapping at the
/// tile's edges. Layer 0 is the mat, all that is below z = 0; the rest divide 0 to 1 evenly.
/// kLight holds each strand's own tone, before the layers above shade it.
FloatImage rasterizeNapLayer(const std::vector<NapFibre>& strands, const NapConfig& nap,
                             double tileMm, int layer);

}  // namespace feltbake
