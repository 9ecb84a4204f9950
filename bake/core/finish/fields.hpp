// The felt as it is baked: its structure, with the finish of shaders/finish.glsl and the print.
#pragma once

#include "felt/structure.hpp"

namespace feltbake {

/// Structure::density and napScale are weathered here. Colours are linear.
struct Fields : Structure {
  Batch4 ownColor;                    ///< from the user's image or a model, premultiplied
  Ink ink;                            ///< as it was printed
  Batch fluff, dirt, water, inkLeft;  ///< the Weather
  Batch3 albedo;
  Batch3 unprinted;  ///< the albedo, were there no ink
  Batch roughness;
};

class FeltModel {
 public:
  /// `texelMm` is how finely it will be sampled. The rest must outlive it.
  FeltModel(const Config& config, const Surface& surface, const Artwork& artwork, double texelMm)
      : config_(config), structure_(config, surface, artwork, texelMm) {}

  /// Without `needsLay`, Fields::lay is left unset.
  [[nodiscard]] Fields evaluate(const Sites& sites, bool needsLay = true) const;

 private:
  const Config& config_;
  StructureModel structure_;
};

/// The tallest nap that `config` can grow, in units of nap.heightMm.
float tallestNapScale(const Config& config);

/// felt.color, as the finish leaves it at a usual place.
LinearColor usualFeltColor(const Config& config);

}  // namespace feltbake
