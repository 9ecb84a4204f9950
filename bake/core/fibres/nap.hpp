// The repeating tile of the nap.
#pragma once

#include "fibres/grow.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// Its places are millimetres along u and v, and may run past the tile's edges. Its heights are
/// shares of the nap's thickness, and are below 0 inside the mat.
struct NapFibre {
  Path points;
  float rootWidthMm;
  float tipWidthMm;
  float tone;       ///< how much light it catches, about 1
  float twistTone;  ///< and how much more for each unit of FibrePoint::twist
};

std::vector<NapFibre> growNap(const Config& config, double tileMm);

/// The planes of a rasterized layer. All but the first are premultiplied by it.
enum NapPlane { kCoverage, kCos2, kSin2, kLight };

/// Draws the parts of `strands` that lie in `layer`, the higher over the lower, wrapping at the
/// tile's edges. Layer 0 is the mat, all that is below z = 0; the rest divide 0 to 1 evenly.
/// kLight holds each strand's own tone, before the layers above shade it.
FloatImage rasterizeNapLayer(const std::vector<NapFibre>& strands, const NapConfig& nap,
                             double tileMm, int layer);

struct Nap {
  Texture texture;                 ///< level 0 of napLayers
  std::array<float, 2> meanLight;  ///< Material::napMeanLight
};

/// Grows the tile's strands, draws them into layers, and shades each layer by those above it.
/// `onLayer` hears of each that is done.
Nap bakeNap(const Config& config, double tileMm, const std::function<void()>& onLayer);

}  // namespace feltbake
