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

/// What the finish at site `i` does to loose fibres; shaders/finish.glsl explains each.
float vigourAt(const Fields& f, int i);
float feltedShareAt(const Fields& f, int i);
float abundanceAt(const Fields& f, int i, double perFluff, double perWater);
/// `chance` is the fibre's own, from 0 to 1, and `missesInk` its family's.
float inkOnFibreAt(const Fields& f, int i, float heightMm, float chance, double missesInk);

/// The config's colours, made linear once and not for each batch.
struct FinishColors {
  explicit FinishColors(const Config& config);

  LinearColor felt, back, seam, dirt;
};

class FeltModel {
 public:
  /// `texelMm` is how finely it will be sampled. The rest must outlive it.
  FeltModel(const Config& config, const Surface& surface, const Artwork& artwork, double texelMm)
      : config_(config), colors_(config), structure_(config, surface, artwork, texelMm) {}

  [[nodiscard]] Fields evaluate(const Sites& sites, Needs needs = {}) const;

 private:
  const Config& config_;
  FinishColors colors_;
  StructureModel structure_;
};

/// The tallest nap that `config` can grow, in units of nap.heightMm.
float tallestNapScale(const Config& config);

/// Sets the fields that follow from the finish.
void finishMaterial(const Config& config, Material& material);

/// As in shaders/finish.glsl.
float lintRankOf(const Config& config);

/// The most that a loose fibre grows anywhere, as the finish of `from` gives way to that of `to`.
float mostFibreGrowth(const Config& from, const Config& to);

}  // namespace feltbake
