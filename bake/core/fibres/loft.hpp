#pragma once

#include "artwork/artwork.hpp"
#include "outputs/loft.hpp"

namespace feltbake {

/// A loft, with what only the baker needs of it.
struct GrownLoft {
  Loft loft;
  /// For each point: where it lies in the `loftCover` map, in texels; the size of a texel there;
  /// and how much of its width shows.
  struct Spot {
    float x, y, widthMm, heightMm, shownMm;
  };
  std::vector<Spot> spots;
};

/// `grid` is that of `loftCover`.
GrownLoft growLoft(const Config& config, const Surface& surface, const Artwork& artwork,
                   const TexelGrid& grid);

/// Draws `loftCover`, and hands it over in bands of rows. Returns its mean over the surface.
float drawLoftCover(const GrownLoft& grown, const TextureShape& shape, Mapping mapping,
                    const std::function<void(ByteView rows)>& take);

/// The mean height of its points.
float meanHeightMm(const Loft& loft);

}  // namespace feltbake
