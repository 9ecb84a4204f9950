// The user's pictures on the surface: decals, and the images that drive colour, density and height.
#pragma once

#include "config/inputs.hpp"
#include "felt/sites.hpp"

namespace feltbake {

struct Ink {
  Batch3 color{};  ///< what the ink adds, linear
  Batch3 keeps{};  ///< what it keeps of the colour under it
  Batch coverage{};
};

class Artwork {
 public:
  /// Decodes every image, so that a bad one is refused before anything is written.
  explicit Artwork(const BakeInputs& inputs);

  /// Premultiplied; clear where there is no image.
  [[nodiscard]] Batch4 feltColor(const Sites& sites, double texelMm) const;
  /// From 0 to 1; 1 where there is no image.
  [[nodiscard]] Batch densityScale(const Sites& sites, double texelMm) const;
  [[nodiscard]] Batch heightScale(const Sites& sites, double texelMm) const;

  [[nodiscard]] bool hasDecals() const { return !prints_.empty(); }
  /// `bleedMm` shifts where each site looks in the pictures; `strength` scales the ink.
  [[nodiscard]] Ink ink(const Sites& sites, const Batch2& bleedMm, const Batch& strength,
                        double texelMm) const;

 private:
  /// An image at every size, largest first. Empty for none.
  using Pyramid = std::vector<FloatImage>;

  /// One decal on one panel.
  struct Print {
    Decal decal;
    std::size_t picture;
    Direction centre, right, up;
  };

  void addPrints(const Decal& decal, double panelTurnRad);
  [[nodiscard]] Batch4 sampleControl(const Pyramid& pyramid, const Sites& sites,
                                     double texelMm) const;
  [[nodiscard]] Batch sampleScale(const Pyramid& pyramid, const Sites& sites, double texelMm) const;
  [[nodiscard]] Uv offsetInPrintMm(const Print& print, const Sites& sites, int i) const;

  bool isTile_;
  double radiusMm_;
  double widthMm_;  ///< of the whole surface: the equator, or the swatch's side
  Pyramid color_, density_, height_;
  std::vector<Pyramid> pictures_;
  std::vector<Print> prints_;
};

}  // namespace feltbake
