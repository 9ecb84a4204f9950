// Grows the loft, and draws the map of its coverage.
//
// The loft is the sparse, loose fibres above the nap.
#pragma once

#include "artwork/artwork.hpp"
#include "outputs/loft.hpp"

namespace feltbake {

/// A loft, with the extra data that drawLoftCover() needs.
struct GrownLoft {
  Loft loft;
  /// The position of a fibre's point in the `loftCover` map.
  struct MapPoint {
    float x, y;               ///< The position, in texels.
    float widthMm, heightMm;  ///< The size of a texel at that position.
    float visibleWidthMm;     ///< The fibre's width, scaled by how visible and free of ink it is.
  };
  std::vector<MapPoint> mapPoints;  ///< One for each of the loft's points.
};

/// Grows the loft. `grid` is the texel grid of the `loftCover` map.
GrownLoft growLoft(const Config& config, const Surface& surface, const Artwork& artwork,
                   const TexelGrid& grid);

/// Draws the `loftCover` map, and passes it to `take` in bands of rows. Returns the mean coverage,
/// weighted by surface area.
float drawLoftCover(const GrownLoft& grown, const TextureShape& shape, Mapping mapping,
                    const std::function<void(ByteView rows)>& take);

/// Returns the mean height of the loft's points above the felt.
float meanHeightMm(const Loft& loft);

}  // namespace feltbake
