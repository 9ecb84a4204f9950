// Bakes the nap tile: a square of dense fibres that repeats over the surface, stored as a stack of
// horizontal slices (the napLayers map).
//
// The nap is the dense, matted layer of fibres. The mat is the nap's opaque bottom layer.
#pragma once

#include "fibres/grow.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// One fibre of the tile. Positions are in millimetres along u and v, and may lie outside the tile.
/// Heights are fractions of the nap's thickness, and are negative inside the mat.
struct NapFibre {
  /// In the tile, each point's `heightMm` holds such a fraction, and not millimetres.
  Path points;
  float rootWidthMm;
  float tipWidthMm;
  float tone;  ///< The fibre's relative brightness; about 1.
  /// The standard deviation of the brightness along the fibre, as a fraction of `tone`.
  float toneVariation;
};

/// Grows the fibres of a tile whose side is `tileMm`.
std::vector<NapFibre> growNap(const Config& config, double tileMm);

/// The channels of a rasterised layer. kCos2 and kSin2 are the cosine and sine of twice the fibre's
/// angle. All the other channels are premultiplied by kCoverage.
enum NapPlane { kCoverage, kCos2, kSin2, kLight };

/// Draws the parts of `strands` that lie in `layer`, from lowest to highest, wrapping at the tile's
/// edges. Layer 0 is the mat, which is everything below height 0. The other layers divide the
/// heights from 0 to 1 evenly. kLight holds each strand's tone, without shading from other layers.
FloatImage rasterizeNapLayer(const std::vector<NapFibre>& strands, const NapConfig& nap,
                             double tileMm, int layer);

struct Nap {
  Texture texture;  ///< Mip level 0 of napLayers.
  /// The mean sky visibility of the nap as seen from above, and the mean of its fourth power.
  std::array<float, 2> meanLight;
};

/// Grows the tile's strands, draws them into layers, and shades each layer by those above it.
/// Calls `onLayer` after each layer is finished.
Nap bakeNap(const Config& config, double tileMm, const std::function<void()>& onLayer);

}  // namespace feltbake
