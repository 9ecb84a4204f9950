#pragma once

#include "config/config.hpp"
#include "felt/sites.hpp"

namespace feltbake {

/// A batch of texel centres, with the size of each texel on the surface.
struct Texels {
  Sites sites;
  Batch2 stepU;  ///< from one texel to the next on its right: (east, north), mm
  Batch2 stepV;  ///< and to the next below it
};

/// Where the texels of a map lie on the surface.
class TexelGrid {
 public:
  TexelGrid(const Config& config, int width);

  /// kBatch texels in reading order from number `first`; past the last, it repeats.
  [[nodiscard]] Texels texels(std::size_t first) const;

  /// The side of the largest texel, roughly.
  [[nodiscard]] double texelMm() const;

 private:
  using Coordinates = std::array<std::array<int, kBatch>, 2>;

  void placeEquirect(const Coordinates& at, Texels& out) const;
  void placeOctahedral(const Coordinates& at, Texels& out) const;
  void placeTile(const Coordinates& at, Texels& out) const;

  Mapping mapping_;
  int width_;
  int height_;
  double radiusMm_;
  double tileMm_;
  std::vector<std::array<float, 2>> around_, down_;  ///< sine and cosine, by column and by row
};

}  // namespace feltbake
