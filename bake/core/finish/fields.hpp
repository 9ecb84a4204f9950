// The complete felt model: the structure, with the decals and the finish of shaders/finish.glsl.
//
// A Batch is an array with one float for each site.
#pragma once

#include "felt/structure.hpp"

namespace feltbake {

/// The felt's properties at a batch of sites. The inherited `density` and `napScale` include the
/// effect of weathering. Colours are linear.
struct Fields : Structure {
  Batch4 ownColor;                    ///< The premultiplied colour from an image or a model.
  Ink ink;                            ///< The ink before any wear.
  Batch fluff, dirt, water, inkLeft;  ///< The amounts of weathering, each from 0 to 1.
  Batch3 albedo;
  Batch3 unprinted;  ///< The albedo without ink.
  Batch roughness;
};

// These four functions say how the finish at site `i` affects loose fibres. Each calls the
// function of a similar name in shaders/finish.glsl.

/// Returns the vigour, which is the factor on the height of loose fibres.
float vigourAt(const Fields& f, int i);
/// Returns the fraction of its loose fibres that the nap still holds; 0 on bare patches.
float retainedFibreFractionAt(const Fields& f, int i);
/// Returns the number of loose fibres relative to new, dry felt. `perFluff` is the gain at full
/// fluff, and `perWater` is the fraction lost when soaked.
float abundanceAt(const Fields& f, int i, double perFluff, double perWater);
/// Returns the fraction of the ink that remains on a fibre at `heightMm`. `randomValue` is uniform
/// in [0, 1) for each fibre, and selects the `uninkedFraction` of fibres that get no ink.
float inkOnFibreAt(const Fields& f, int i, float heightMm, float randomValue,
                   double uninkedFraction);

/// The config's colours, converted to linear once instead of for each batch.
struct FinishColors {
  explicit FinishColors(const Config& config);

  LinearColor felt, back, seam, dirt;  ///< `back` is the felt of a ball's back panel.
};

/// Evaluates the finished felt anywhere on a surface.
class FeltModel {
 public:
  /// `texelMm` is the spacing at which the model will be sampled. The other arguments must outlive
  /// the model.
  FeltModel(const Config& config, const Surface& surface, const Artwork& artwork, double texelMm)
      : config_(config), colors_(config), structure_(config, surface, artwork, texelMm) {}

  [[nodiscard]] Fields evaluate(const Sites& sites, OptionalFields wanted = {}) const;

 private:
  const Config& config_;
  FinishColors colors_;
  StructureModel structure_;
};

/// Returns the maximum thickness of the nap for `config`, as a multiple of nap.heightMm.
float maxNapScale(const Config& config);

/// Sets the fields of `material` that depend on the finish.
void applyFinishToMaterial(const Config& config, Material& material);

/// Returns a threshold from 0 to 1 that grows with wear and dirt. A shader that changes the finish
/// at run time draws a fibre as lint if its random rank is below this threshold.
float lintRankOf(const Config& config);

/// Returns the largest factor by which a loose fibre's height grows when the finish changes from
/// that of `from` to that of `to`.
float maxFibreGrowth(const Config& from, const Config& to);

}  // namespace feltbake
