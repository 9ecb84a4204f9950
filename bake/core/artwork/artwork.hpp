// The user's pictures on the surface: decals, and the images that drive colour, density and height.
#pragma once

#include "artwork/pictures.hpp"

namespace feltbake {

struct Ink {
  Batch3 color{};  ///< what the ink adds, linear
  Batch3 keeps{};  ///< what it keeps of the colour under it
  Batch coverage{};
};

class Artwork {
 public:
  /// Decodes every image, so that a bad one is refused before anything is written. `surface`
  /// must outlive it.
  Artwork(const Config& config, const Surface& surface, const ImageSource& images);

  /// Premultiplied; clear where there is no image.
  [[nodiscard]] Batch4 feltColor(const Sites& sites, double texelMm) const;
  /// From 0 to 1; 1 where there is no image.
  [[nodiscard]] Batch densityScale(const Sites& sites, double texelMm) const;
  [[nodiscard]] Batch heightScale(const Sites& sites, double texelMm) const;

  [[nodiscard]] bool hasDecals() const { return !prints_.empty(); }
  /// `bleedMm` shifts where each site looks in the pictures.
  [[nodiscard]] Ink ink(const Sites& sites, const Batch2& bleedMm, double texelMm) const;

 private:
  /// One decal on one panel.
  struct Print {
    Decal decal;
    std::optional<LinearColor> color;
    Pyramid picture;
    PrintFrame frame;
  };

  [[nodiscard]] Batch4 sampleControl(const Pyramid& pyramid, const Sites& sites,
                                     double texelMm) const;
  [[nodiscard]] Batch sampleScale(const Pyramid& pyramid, const Sites& sites, double texelMm) const;
  /// Site `i` is no nearer than this to the print's centre, as the print measures it.
  [[nodiscard]] double leastDistanceMm(const Print& print, const Sites& sites, int i) const;

  const Surface& surface_;
  Pictures pictures_;
  std::vector<Print> prints_;
};

}  // namespace feltbake
