// Maps the user's images onto the surface: the decals, and the control images that set the felt's
// colour, density and height.
//
// The nap is the dense, matted layer of fibres. A site is a surface point with its tangent frame.
#pragma once

#include "artwork/pictures.hpp"

namespace feltbake {

/// The effect of all decals at a batch of sites. They turn the felt's linear colour into felt *
/// transmittance + color.
struct Ink {
  Batch3 color{};          ///< The colour that the ink adds.
  Batch3 transmittance{};  ///< The fraction of the underlying colour that shows through.
  Batch coverage{};        ///< The ink's opacity, in the channel where it is most opaque.
};

/// The user's decals and control images, ready to sample. In each function, `texelMm` is the
/// spacing of the samples on the surface, which selects the mip level.
class Artwork {
 public:
  /// Decodes every image now, so that a bad one is refused before any output is written. `surface`
  /// must outlive the Artwork.
  Artwork(const Config& config, const Surface& surface, const ImageSource& images);

  /// Samples felt.colorImage, with premultiplied alpha. The result is transparent if there is no
  /// image.
  [[nodiscard]] Batch4 feltColor(const Sites& sites, double texelMm) const;
  /// These two sample felt.densityImage and nap.heightImage as factors from 0 to 1. The factor is 1
  /// if there is no image.
  [[nodiscard]] Batch densityScale(const Sites& sites, double texelMm) const;
  [[nodiscard]] Batch heightScale(const Sites& sites, double texelMm) const;

  [[nodiscard]] bool hasDecals() const { return !prints_.empty(); }
  /// Composites the decals. `bleedMm` offsets the position at which each site samples them.
  [[nodiscard]] Ink ink(const Sites& sites, const Batch2& bleedMm, double texelMm) const;

 private:
  /// One decal on one panel.
  struct Print {
    Decal decal;
    std::optional<LinearColor> color;  ///< Replaces the image's colours, if set.
    Pyramid mips;
    PrintFrame frame;  ///< The position and orientation on the surface.
  };

  /// Samples a control image at each site's UV.
  [[nodiscard]] Batch4 sampleControl(const Pyramid& pyramid, const Sites& sites,
                                     double texelMm) const;
  /// Samples a control image as one factor from 0 to 1.
  [[nodiscard]] Batch sampleScale(const Pyramid& pyramid, const Sites& sites, double texelMm) const;
  /// Returns a lower bound on the distance from site `i` to the print's centre, in print
  /// coordinates.
  [[nodiscard]] double minDistanceMm(const Print& print, const Sites& sites, int i) const;

  const Surface& surface_;
  ArtworkImages images_;
  std::vector<Print> prints_;
};

}  // namespace feltbake
