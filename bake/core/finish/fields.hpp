// The felt as it is baked: its structure, weathered, dyed and printed.
#pragma once

#include "finish/weather.hpp"

namespace feltbake {

struct Fields : Structure, Weathered {
  Batch4 feltColor;  ///< from the user's image or a model's own, premultiplied
  Ink ink;
  bool isDisplaced;  ///< as in SurfaceFacts

  /// The height that fibres stand on. They cannot follow it into a surface that is not displaced.
  [[nodiscard]] float footingMm(int i) const {
    constexpr float kClearanceMm = 0.1F;
    return isDisplaced ? heightMm[i] : std::max(heightMm[i], kClearanceMm);
  }
};

class FeltModel {
 public:
  /// `texelMm` is how finely it will be sampled. The rest must outlive it.
  FeltModel(const Config& config, const Surface& surface, const Artwork& artwork, double texelMm);

  /// Without `needsLay`, Fields::lay is left unset.
  [[nodiscard]] Fields evaluate(const Sites& sites, bool needsLay = true) const;

 private:
  const Config& config_;
  const Artwork& artwork_;
  double texelMm_;
  bool isDisplaced_;
  StructureModel structure_;
};

}  // namespace feltbake
